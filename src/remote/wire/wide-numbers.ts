// JSON for integers that a JavaScript number cannot hold, such as 64-bit ids and sort values.
import { generateId } from '../../store/writes/ids.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const isWide = (text: string): boolean => /^-?[1-9]\d{15,}$/.test(text) && String(+text) !== text;

/** Like `JSON.parse`, but a wide integer is read as a string of its digits. */
export function parseJson(text: string): unknown {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (isWide(token) ? `"${token}"` : token)));
}

/** Like `JSON.stringify`, but a `bigint` is written as a number, and an infinity as a string instead of `null`. */
export function requestJson(request: unknown): string {
  // A bigint passes through `JSON.stringify` as a string behind this prefix, which is random so that no text has it.
  let prefix: string | undefined;
  const json = JSON.stringify(request, (_, value: unknown) => {
    if (typeof value === 'bigint') return (prefix ??= `${generateId()}#`) + value;
    return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
  });
  return prefix ? json.replace(new RegExp(`"${prefix}(-?\\d+)"`, 'g'), '$1') : json;
}

/** A sort value as `search_after` needs it: a date field would parse a 64-bit string as a date, and fail. */
export function sortValueOnWire(value: unknown): unknown {
  if (typeof value !== 'string' || !isWide(value)) return value;
  return BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? BigInt(value) : value;
}
