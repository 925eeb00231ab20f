import { generateId } from '../../store/writes/ids.js';

/** A reply's integers that no JavaScript number prints alike, each as `key:digits`. They are read as strings. */
export type WideNumbers = ReadonlySet<string>;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

let tag: string | undefined;

/** Stands before digits that pass through JSON as a string. It is random, so that no user's text starts with it. */
const numberTag = (): string => (tag ??= `${generateId()}#`);

const isWide = (text: string): boolean => /^-?[1-9]\d{15,}$/.test(text) && String(+text) !== text;

/** Items of an array all count as one place, since they move. */
const placeOf = (holder: unknown, key: string, digits: string): string =>
  `${Array.isArray(holder) ? '' : key}:${digits}`;

export function parseJson(text: string): { readonly body: unknown; readonly wide: WideNumbers | undefined } {
  let found = false;
  const quote = (token: string): string => {
    if (!isWide(token)) return token;
    found = true;
    return `"${numberTag()}${token}"`;
  };
  const tagged = /[:,[]\s*-?\d{16}/.test(text) ? text.replace(STRING_OR_NUMBER, quote) : text;
  if (!found) return { body: JSON.parse(text), wide: undefined };
  const wide = new Set<string>();
  const body: unknown = JSON.parse(tagged, function (this: unknown, key, value: unknown) {
    if (typeof value !== 'string' || !value.startsWith(numberTag())) return value;
    const digits = value.slice(numberTag().length);
    wide.add(placeOf(this, key, digits));
    return digits;
  });
  return { body, wide };
}

function untag(json: string): string {
  return tag && json.includes(tag) ? json.replace(new RegExp(`"${tag}(-?\\d+)"`, 'g'), '$1') : json;
}

/** A document as JSON. What was read as a wide number goes back as a number. */
export function documentJson(doc: unknown, wide: WideNumbers | undefined): string {
  if (!wide) return JSON.stringify(doc);
  return untag(
    JSON.stringify(doc, function (this: unknown, key, value: unknown) {
      return typeof value === 'string' && wide.has(placeOf(this, key, value)) ? numberTag() + value : value;
    }),
  );
}

/** A request as JSON, which would otherwise turn an infinity into `null`. */
export function requestJson(request: unknown): string {
  return untag(
    JSON.stringify(request, (_, value: unknown) => {
      if (typeof value === 'bigint') return numberTag() + value;
      return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
    }),
  );
}

/** A sort value as `search_after` needs it: a date field would parse a 64-bit string as a date, and fail. */
export function sortValueOnWire(value: unknown): unknown {
  if (typeof value !== 'string' || !isWide(value)) return value;
  return BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? BigInt(value) : value;
}
