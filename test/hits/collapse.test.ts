import { expect, test } from 'vitest';
import { indexed } from '../search/indexed.js';

const index = indexed([['a', 5], ['b', 4], ['a', 1], [null, 3], ['c', 9], [null, 2]].map(([g, n]) => ({ g, n })));
const request = { collapse: { field: 'g' }, sort: ['n'], size: 3 };
const ids = ({ hits }: { hits: readonly { id: string }[] }) => hits.map(({ id }) => id).join('');

test('each group shows its first hit, documents without the field are one group, and the total counts all', () => {
  const result = index.search(request);
  expect([ids(result), result.total]).toEqual(['251', 6]);
  expect(result.hits.map(({ fields }) => fields)).toEqual([{ g: ['a'] }, undefined, { g: ['b'] }]);
});

test('cursors and scroll page through the groups', () => {
  const last = index.search({ ...request, cursor: index.search(request).next });
  expect([ids(last), last.next]).toEqual(['4', undefined]);
  expect(ids(index.search({ ...request, cursor: last.previous }))).toBe('251');
  expect([...index.scroll(request)].map((page) => [ids(page), page.total])).toEqual([['251', 6], ['4', 6]]);
});

test('inner hits list more of a group, beside what else the hit was asked for', () => {
  const inner_hits = [{ name: 'most', sort: [{ n: 'desc' }], size: 1 }, { name: 'count', size: 0 }];
  const [hit] = index.search({ ...request, _source: ['n'], collapse: { field: 'g', inner_hits } } as object).hits;
  expect(hit.doc).toEqual({ n: 1 });
  expect(hit.inner_hits!.most.hits.hits).toMatchObject([{ _id: '0', _source: { g: 'a', n: 5 } }]);
  expect(hit.inner_hits!.count.hits).toMatchObject({ total: { value: 2 }, hits: [] });
});
