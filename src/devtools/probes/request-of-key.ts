/** The request that `requestKey` made a key of. A live search keeps nothing else of it. */
export function requestOfKey(key: string): unknown {
  return JSON.parse(key, (_, value: unknown) => {
    if (typeof value !== 'string') return value;
    // Each scalar is a string that starts with its type: `d` for a date, and otherwise two letters.
    if (value[0] === 'd') return new Date(Number(value.slice(1)));
    const text = value.slice(2);
    if (value.startsWith('nu')) return Number(text);
    if (value.startsWith('bo')) return text === 'true';
    if (value.startsWith('bi')) return BigInt(text);
    return value.startsWith('un') ? undefined : text;
  });
}
