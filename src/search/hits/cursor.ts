import type { Input } from '../../input.js';
import type { SortValue } from '../field-indices/sort-values.js';
import type { Place } from './ranking.js';
import type { SortKey } from './sort.js';

// A cursor is `direction_order_key_key…_signature`, in characters that a URL takes as they are. The signature comes
// last, so that a cursor which was cut short is refused.
// A key is empty for no value, a number, or `s` and a string in which all but letters and digits is `~` and four
// hex digits.

export interface Cursor {
  readonly backward: boolean;
  /** The page starts beyond this row. Without one it starts at the very end that it moves away from. */
  readonly beyond: Pick<Place, 'keys' | 'order'> | undefined;
}

/** A checksum of what the sort means, so that a cursor is refused by any other. */
export function sortSignature(keys: readonly SortKey[]): number {
  let hash = 0;
  for (const { name, mode, direction, missingSide, substitute, variant } of keys) {
    const text = `${name} ${mode} ${direction} ${missingSide} ${substitute};${variant}`;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) & 0xfffffff;
  }
  return hash;
}

function encodeKey(key: SortValue): string {
  if (typeof key !== 'string') return String(key ?? '').replace('+', '');
  return `s${key.replace(/[^a-z\d]/gi, (unit) => `~${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}`;
}

function decodeKey(text: string): SortValue {
  if (text[0] !== 's') return text ? +text : null;
  return text.slice(1).replace(/~(.{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

export function encodeCursor(signature: number, backward: boolean, beyond: Cursor['beyond']): string {
  let cursor = backward ? 'b' : 'f';
  if (beyond) {
    cursor += `_${encodeKey(beyond.order)}`;
    for (let i = 0; i < beyond.keys.length; i++) cursor += `_${encodeKey(beyond.keys[i])}`;
  }
  return `${cursor}_${signature}`;
}

export function decodeCursor(input: Input, sort: readonly SortKey[]): Cursor {
  const [direction, ...place] = input.string().split('_');
  const signature = Number(place.pop());
  const [order, ...keys] = place.map(decodeKey);
  const beyond = typeof order === 'number' ? { keys, order } : undefined;
  const backward = direction === 'b';
  if (encodeCursor(signature, backward, beyond) !== input.value || [signature, order, ...keys].includes(NaN)) {
    input.expected('the `next` or `previous` of a result');
  }
  if (signature !== sortSignature(sort) || (beyond && keys.length !== sort.length)) {
    input.fail('the cursor belongs to another sort; drop it when the sort changes');
  }
  return { backward, beyond };
}
