import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { loaded } from '../support/setup.js';
import { plainSearch } from './plain-search.js';

/** As `toEqual`, which is too slow to run on thousands of hits unless there is a difference to show. */
export function expectSame(actual, expected, about) {
  if (!isDeepStrictEqual(actual, expected)) expect(actual, JSON.stringify(about)).toEqual(expected);
}

/** A cursor, like the sort value of `_doc`, means something only to the index that made it. */
const portable = ({ hits, next, previous, ...rest }, request) => ({
  ...rest,
  hits: hits.map((hit) => ({ ...hit, sort: hit.sort?.filter((_, at) => !request.sort[at]._doc) })),
  next: !!next,
  previous: !!previous,
});

/** The part of a result that `plainSearch` works out. */
export const outline = ({ hits, total, aggregations }, request) => ({
  hits: hits.map(({ id, doc }) => ({ id, doc })),
  total,
  ...(request.aggs && {
    aggregations: JSON.parse(JSON.stringify(aggregations, (key, value) => (key.includes('error') ? undefined : value))),
  }),
});

/**
 * Checks a result against the entries that it should have come from: by a scan if the request is plain, and otherwise
 * against a new index, which has no history to get wrong.
 */
export function expectResult(result, { request, plain, anchor }: any, entries, { mappings, now }) {
  if (plain) return expectSame(outline(result, request), plainSearch(entries, request, anchor), request);
  if (request.cursor) return;
  const { index } = loaded([...entries.values()].map(({ doc }) => doc), { mappings }, now);
  expectSame(portable(result, request), portable(index.search(request), request), request);
}

/** No emission repeats the one before. A document that changed and changed back is a new object, so it may count. */
export function expectNoRepeat([before, after], request) {
  const repeated = isDeepStrictEqual(before, after) && before.docs.every((doc, at) => doc === after.docs[at]);
  expect(repeated, `${JSON.stringify(request)} emitted the same result twice`).toBe(false);
}
