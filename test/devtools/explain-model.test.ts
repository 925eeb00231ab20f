import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ids, loaded } from '../support/setup.js';

const IDS = [...'abcdefghij'];
const small = fc.integer({ min: 0, max: 3 });
const doc = fc.record({
  id: fc.constantFrom(...IDS),
  n: fc.option(small, { nil: undefined }),
  group: small,
  text: fc.constantFrom('red', 'red red fox', 'fox', 'red fix and more', ''),
});
const op = fc.oneof(doc.map((put) => ({ put })), fc.record({ delete: fc.constantFrom(...IDS) }));
const query = fc.constantFrom<object>(
  { match_all: {} },
  { match: { text: 'red fox' } },
  { fuzzy: { text: 'fax' } },
  { bool: { should: [{ term: { n: 1 } }, { range: { group: { gte: 1 } } }], must_not: { term: { n: 3 } } } },
);
const request = fc.record(
  {
    query,
    post_filter: query,
    sort: fc.constantFrom<unknown>(['n'], [{ n: 'desc' }, '_score'], ['group', { n: 'desc' }]),
    collapse: fc.constant({ field: 'group' }),
    min_score: fc.constant(0.4),
    from: small,
    size: small,
  },
  { requiredKeys: ['size'] },
);
const docs = fc.array(doc, { size: 'medium' });
const turns = fc.array(fc.constantFrom('next', 'next', 'previous'), { maxLength: 3 });

test('explain agrees with the pages that search gives, now and after the next refresh', () => {
  const property = fc.property(docs, fc.array(op), request, turns, (initial, ops, first, moves) => {
    const { index } = loaded(initial, { mappings: { properties: { text: { type: 'text' } } } });
    let paged: any = first;
    for (const move of moves) paged = { ...paged, cursor: index.search(paged)[move] ?? paged.cursor };
    index.bulk(ops);
    const explained = IDS.map((id) => index.explain(id, paged));

    const read = () => [paged, { ...first, from: 0, size: 100 }].map((each) => ids(index.search(each)));
    const [page, all] = read();
    index.refresh();
    const [nextPage, nextAll] = read();
    const expected = IDS.map((id) => {
      if (page.includes(id)) return { reason: 'listed', position: all.indexOf(id) };
      if (!index.get(id)) return { reason: 'missing' };
      if (!nextAll.includes(id)) return { reason: 'no_match', path: index.explain(id, paged).path ?? 'a path' };
      if (nextPage.includes(id) || !all.includes(id)) return { reason: 'unrefreshed' };
      return { reason: 'off_page', position: all.indexOf(id) };
    });
    expect(explained).toEqual(expected);
  });
  fc.assert(property, { seed: 19, numRuns: import.meta.env.MODE === 'full' ? 5000 : 300 });
});
