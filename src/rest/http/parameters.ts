import type { Input } from '../../input.js';
import type { Data } from '../../values.js';
import { illegalArgument } from './http-error.js';

const MILLISECONDS = { nanos: 1e-6, micros: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** A boolean. In a URL, a name with no value counts as true. */
export function flag(input: Input, fallback = false): boolean {
  return input.value === '' || input.boolean(fallback);
}

export function optionalText(input: Input): string | undefined {
  if (!input.given) return undefined;
  return typeof input.value === 'object' ? input.expected('a string') : String(input.value);
}

/** A list: an array, or a string with commas. */
export function listParameter(input: Input): string[] {
  return input.items().flatMap((item) => optionalText(item)?.split(',').filter(Boolean) ?? []);
}

/** The milliseconds of a time value as the server spells it: a whole number and a unit, or a bare 0 or -1. */
export function timeValue(input: Input): number {
  const text = String(input.value).trim();
  if (/^(0+|-0*1(ms)?)$/.test(text)) return parseInt(text);
  const parts = text.endsWith('M') ? null : /^(\d+)\s*(nanos|micros|ms|s|m|h|d)$/.exec(text.toLowerCase());
  if (parts) return Math.floor(+parts[1] * MILLISECONDS[parts[2] as keyof typeof MILLISECONDS]);
  throw illegalArgument(`failed to parse [${input.path}] with value [${text}]: expected a whole number and a unit`);
}

/** Whether a name fits a pattern in which `*` stands for anything. It takes linear time for each `*`. */
export function fitsPattern(pattern: string, name: string): boolean {
  const [first, ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined || !name.startsWith(first)) return pattern === name;
  let at = first.length;
  for (const piece of rest) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

/** A member of data whose keys are the user's, so that `constructor` is an ordinary word. */
export function own<V>(record: Readonly<Record<string, V>> | undefined, key: string): V | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** The data without the keys whose value is `undefined`. */
export function defined(data: Data): Data {
  return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
}

/** The length in UTF-8. Some hosts, such as Jest's jsdom, have no TextEncoder. */
export function byteLength(text: string): number {
  let bytes = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  return bytes;
}
