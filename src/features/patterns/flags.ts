import type { Input } from '../../input.js';

/** Reads names joined by `|`, or the number of their bits. Left out, it is `ALL`. */
export function readFlags(input: Input, bits: Readonly<Record<string, number>>): number {
  if (!input.given || input.value === '') return bits.ALL;
  if (typeof input.value === 'number') return input.integer(0, -1);
  const names = input.string().toUpperCase().split('|').map((name) => name.trim()).filter(Boolean);
  return names.reduce((all, name) => all | (bits[name] ?? input.unknown('flag', name, Object.keys(bits))), 0);
}
