import type { Input } from '../../input.js';
import type { Hit } from '../../search/types/result.js';
import { isRecord } from '../../values.js';
import { fromBase64, toBase64 } from '../wire/base64.js';

/**
 * Where a page starts. `search_after` alone would skip the rows that tie with a page's last, so a cursor starts after
 * the last row that does not, and names the row to go on from.
 */
export interface Cursor {
  readonly after?: readonly unknown[];
  /** How many rows beyond `after` the page starts, if nothing has changed. */
  readonly skip: number;
  /** The last row of the page before. */
  readonly edge?: Pick<Hit, 'id' | 'sort'>;
  /** How many rows precede the page, if that is known. */
  readonly position?: number;
  /** Shortens the first page, where `previous` leads to it from a page that began inside it. */
  readonly limit?: number;
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** Base64url, so that a URL takes it as it is. `sort` is the key of the request's sort. */
export function encodeCursor(cursor: Cursor, sort: string): string {
  const base64 = toBase64(JSON.stringify({ ...cursor, sort }));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function parse(text: string): unknown {
  try {
    return JSON.parse(fromBase64(text.replaceAll('-', '+').replaceAll('_', '/')));
  } catch {
    return undefined;
  }
}

export function decodeCursor(input: Input, sort: string): Cursor {
  const cursor = parse(input.string());
  const valid =
    isRecord(cursor) &&
    [cursor.skip, cursor.position ?? 0, cursor.limit ?? 0].every(isCount) &&
    Array.isArray(cursor.after ?? []) &&
    (cursor.edge === undefined || (isRecord(cursor.edge) && !!cursor.after));
  if (!valid) return input.expected('the `next` or `previous` of a result from a remote index');
  if (cursor.sort !== sort) input.fail('the cursor was made for another sort; start again without it');
  return cursor as unknown as Cursor;
}
