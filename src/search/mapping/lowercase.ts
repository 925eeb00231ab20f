/** Lowercases each code point on its own, as Lucene does: no final sigma, no extra dot, the same length. */
export function lowercase(text: string): string {
  return text.replace(/[İΣ]/g, (letter) => letter === 'İ' ? 'i' : 'σ').toLowerCase();
}
