/** Past this many different warnings the rest are dropped, so that data cannot flood the console or the memory. */
const MAX_WARNINGS = 100;

const warned = new Set<string>();

/** Tells the developer of a likely mistake that cannot be an error, because released programs may make it. */
export function warnOnce(message: string): void {
  if (warned.has(message) || warned.size >= MAX_WARNINGS) return;
  warned.add(message);
  console.warn(`neartime: ${message}`);
}
