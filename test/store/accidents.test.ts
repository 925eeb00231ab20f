import { original } from 'immer';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { thrown } from '../support/observe.js';
import { expectRefusal, loaded, numbered, setup } from '../support/setup.js';

afterEach(() => void vi.restoreAllMocks());

describe('what an arrow function returns by accident', () => {
  const stored = { address: { city: 'Oslo', at: { lat: 60 } }, list: [{ n: 1 }] };
  const city = { city: 'Bergen' };

  function updated(recipe: (draft: any, doc: any) => unknown) {
    const { index } = setup();
    const { id } = index.put(stored);
    index.update(id, (draft) => recipe(draft, index.get(id)));
    return index.get(id);
  }

  test.each<[(draft: any, doc: any) => unknown, object]>([
    [(draft, doc) => (draft.address = doc.address), {}],
    [(draft, doc) => (draft.address.at = doc.address.at), {}],
    [(draft, doc) => (draft.list[0] = doc.list[0]), {}],
    [(draft) => (draft.address = original(draft).address), {}],
    [(draft) => (draft.address = city), { address: city }],
    [(draft) => (draft.address = { ...draft.address, ...city }), { address: { ...stored.address, ...city } }],
    [(draft) => (draft.home ??= city), { home: city }],
    [(draft) => (draft.list[1] = city), { list: [{ n: 1 }, city] }],
    [(draft, doc) => (draft.before = doc), { before: stored }],
    [(draft) => draft.list.pop(), { list: [] }],
  ])('%s does not replace the document', (recipe, change) => {
    expect(updated(recipe)).toEqual({ ...stored, ...change });
  });

  test('a recipe that takes no draft may return a part of the document', () => {
    const { index } = setup();
    const { id } = index.put(stored);
    index.update(id, () => index.get(id).address);
    expect(index.get(id)).toEqual(stored.address);
  });
});

describe('a part of a query that is missing by accident', () => {
  const open = { range: { n: { lt: undefined } } };
  const some = { range: { n: { gte: 1 } } };

  test.each<[object, string]>([
    [open, 'query.range.n.lt'],
    [{ range: { n: { gte: 1, lt: undefined } } }, 'query.range.n.lt'],
    [{ range: { n: { lt: null } } }, 'query.range.n'],
    [{ range: { n: {} } }, 'query.range.n'],
    [{ bool: { filter: undefined } }, 'query.bool.filter'],
    [{ bool: { should: undefined } }, 'query.bool.should'],
    [{ bool: { should: [some, { constant_score: { filter: open } }] } }, 'should[1].constant_score.filter.range.n.lt'],
    [{ bool: { must_not: { bool: { must_not: open } } } }, 'must_not.bool.must_not.range.n.lt'],
  ])('%j is refused by a write and taken by a search', (query, path) => {
    const { index } = loaded(numbered(3));
    expectRefusal(() => index.deleteByQuery(query), 'invalid_request', `${path}: `);
    expectRefusal(() => index.updateByQuery(query, { n: 9 }), 'invalid_request', `${path}: `);
    expect(index.stats().translog.operations).toBe(0);
    expect(index.count(query)).toBeGreaterThan(1);
  });

  test.each<[object, number, number]>([
    [{ bool: { filter: [] } }, 3, 1],
    [{ prefix: { id: '' } }, 3, 1],
    [{ prefix: { 'id.keyword': { value: '' } } }, 3, 1],
    [{ bool: { filter: some, must_not: undefined } }, 2, 1],
    [{ range: { id: { lt: '' } } }, 0, 1],
    [{ range: { n: { gte: 1, lt: null } } }, 2, 1],
    [{ range: { n: { from: 1, to: null } } }, 2, 0],
    [{ bool: { must: [], should: undefined, filter: some } }, 2, 0],
    [{ bool: { must_not: open } }, 0, 0],
  ])('%j may be meant: it deletes %i, with %i warnings', (query, deleted, warnings) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(loaded(numbered(3)).index.deleteByQuery(query).deleted).toBe(deleted);
    expect(warn).toHaveBeenCalledTimes(warnings);
  });
});

test('putting back a hit that _source has cut down gives a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { index } = loaded(numbered(1));
  index.put(index.search().docs[0]);
  expect(warn).not.toHaveBeenCalled();
  index.put(index.search({ _source: ['id'] }).docs[0]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('_source')]]);
});

describe('an unknown word', () => {
  const messageFor = (options: object) => thrown(() => setup().index.put({}, options)).message;

  test.each([['refersh', 'refresh'], ['if_seq_no', 'ifSeqNo'], ['TTL', 'ttl']])('%s is taken for %s', (word, near) => {
    expect(messageFor({ [word]: 1 })).toContain(`the nearest known one is "${near}"`);
  });

  test.each(['profile', 'routing', 'op'])('%s is near none, so the known ones are listed', (word) => {
    expect(messageFor({ [word]: 1 })).toContain(`"${word}"; expected one of refresh, signal, id`);
  });
});
