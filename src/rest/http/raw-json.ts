import { MAX_DOCUMENT_DEPTH } from '../../limits.js';
import { generateId } from '../../store/writes/ids.js';
import { type Data, isRecord } from '../../values.js';
import { HttpError } from './http-error.js';

// The server tells 1.0 from 1, has 64-bit integers, and returns a source byte for byte. JSON.parse does none of that,
// so such text travels inside ordinary data as a string that starts with a tag, which `stringify` takes off again.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*|[{}[\]:]/g;
/** Leaves room for the deepest document inside a request. */
const MAX_DEPTH = 2 * MAX_DOCUMENT_DEPTH;

let randomTag: string | undefined;
/** It is random, so that no user's text starts with it. */
const tag = (): string => (randomTag ??= `${generateId()}#`);

/** A value that `stringify` writes as the given text. */
export const raw = (json: string): string => tag() + json;

/** The text of a value from `raw`. */
export const rawText = (value: unknown): string | undefined =>
  typeof value === 'string' && value.startsWith(tag()) ? value.slice(tag().length) : undefined;

export function stringify(value: unknown, indent = 0): string {
  const json = JSON.stringify(value, undefined, indent);
  if (!json.includes(tag())) return json;
  const tagged = new RegExp(`"${tag()}([^"\\\\]*(?:\\\\.[^"\\\\]*)*)"`, 'g');
  return json.replace(tagged, (_, escaped: string) => JSON.parse(`"${escaped}"`) as string);
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || !value) return 0;
  const members = Object.values(value);
  return members.reduce<number>((sum, member) => sum + countKeys(member), Array.isArray(value) ? 0 : members.length);
}

/** Parses a JSON object, and refuses a repeated key as the server does. `type` is the error type of any fault. */
export function parseObject(text: string, type?: string): Data {
  const malformed = (reason: string, usualType = 'json_parse_exception'): HttpError =>
    new HttpError(400, type ?? usualType, `failed to parse: ${reason}`);
  let keys = 0;
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ':') keys++;
    else if (token === '}' || token === ']') depth--;
    else if ((token === '{' || token === '[') && ++depth > MAX_DEPTH) throw malformed(`over ${MAX_DEPTH} levels deep`);
  }
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw malformed((error as Error).message, depth > 0 ? 'json_e_o_f_exception' : undefined);
  }
  if (!isRecord(value)) throw malformed('expected an object', 'parsing_exception');
  if (countKeys(value) !== keys) throw malformed('an object has the same key twice');
  return value;
}

function keepNumber(token: string): string {
  if (!/^[-\d]/.test(token) || !Number.isInteger(+token)) return token;
  if (!/[.e]/i.test(token)) return Number.isSafeInteger(+token) ? token : `"${raw(token)}"`;
  return `"${raw(String(+token).replace(/^-?\d+$/, '$&.0'))}"`;
}

/** Parses text that is known to be valid. Whole floats such as `1.0`, and integers beyond 2⁵³, come back as `raw`. */
export function parseKeepingNumbers(text: string): Data {
  return JSON.parse(text.replace(TOKEN, keepNumber)) as Data;
}
