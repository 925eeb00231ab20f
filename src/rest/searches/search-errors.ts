import { NeartimeError } from '../../errors.js';
import { HttpError, illegalArgument, searchFailed } from '../http/http-error.js';

/**
 * The engine has one code for a bad request. The server's type depends on when it notices: while it parses, or on the
 * shard, where it knows the mapping. These are the engine's messages for the faults that a shard finds.
 */
const SHARD_FAULTS: readonly (readonly [message: RegExp, type: string])[] = [
  [/is a text field|needs a number or date field/, 'illegal_argument_exception'],
  [/expected a date/, 'parse_exception'],
  [/buckets; use fewer/, 'too_many_buckets_exception'],
  [/clauses in one request/, 'too_many_clauses'],
  [/search_after/, 'illegal_argument_exception'],
  [
    /cannot be searched|query_string\.query: |\.(terms?|range|match)\.[^:]*: expected (a number|true or false)/,
    'query_shard_exception',
  ],
];

/** Runs a part of a search, and gives a fault in the request the server's error type. */
export function searching<R>(task: () => R): R {
  try {
    return task();
  } catch (error) {
    if (!(error instanceof NeartimeError) || !['invalid_request', 'limit_exceeded'].includes(error.code)) throw error;
    const { message, path } = error;
    if (path === 'size' || path === 'from') throw illegalArgument(message);
    const [, type] = SHARD_FAULTS.find(([pattern]) => pattern.test(message)) ?? [];
    throw type ? searchFailed(new HttpError(400, type, message)) : new HttpError(400, 'parsing_exception', message);
  }
}
