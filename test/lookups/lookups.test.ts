import { createStore } from 'neartime';
import { createStore as createCoreStore } from 'neartime/core';
import { sync } from 'neartime/sync';
import { expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { expectRefusal, ids, numbered } from '../support/setup.js';
import { nextSlice } from '../support/slices.js';
import { settle, VirtualClock } from '../support/virtual-clock.js';

function tracker(userOptions = {}) {
  const clock = new VirtualClock();
  const store = createStore({ scheduler: clock });
  const users = store.createIndex<any>('users', userOptions);
  const comments = store.createIndex<any>('comments');
  const issues = store.createIndex<any>('issues', {
    lookups: { assignee: { index: users, field: 'assigneeId' }, comments: { index: comments, by: 'issueId' } },
  }) as any;
  users.bulk([{ put: { id: 'u1', name: 'Zoë' } }, { put: { id: 'u2', name: 'Ali' } }]);
  issues.bulk([{ put: { id: 'a', assigneeId: 'u1' } }, { put: { id: 'b', assigneeId: 'u2' } }, { put: { id: 'c' } }]);
  comments.put({ id: 'c1', issueId: 'a', text: 'It is a <b>crash</b>' });
  store.refresh();
  return { clock, store, users, comments, issues };
}

const BY_NAME = { sort: ['assignee.name'] };

test('a hit has its own document, and the looked-up ones beside it', () => {
  const { issues, users, comments } = tracker();
  const { hits } = issues.search(BY_NAME);
  expect(hits.map(({ id }) => id)).toEqual(['b', 'a', 'c']);
  expect(hits[1].doc).toBe(issues.get('a'));
  expect(hits[1].lookups.assignee).toBe(users.get('u1'));
  expect(hits[1].lookups.comments).toEqual([comments.get('c1')]);
  expect(hits[2].lookups).toEqual({ assignee: undefined, comments: [] });
  expect(Object.isFrozen(hits[1].lookups.comments)).toBe(true);
});

test("the other index's mapping applies, also to highlighting", () => {
  const { issues } = tracker({ mappings: { properties: { name: { type: 'text', analyzer: 'folding' } } } });
  const { hits } = issues.search({
    query: { bool: { must: [{ match: { 'assignee.name': 'zoe' } }, { match: { 'comments.text': 'crash' } }] } },
    highlight: { fields: { 'assignee.name': {}, 'comments.text': {} } },
    _source: ['id'],
  });
  expect(hits[0].highlight['assignee.name']).toEqual(['<em>Zoë</em>']);
  expect(hits[0].marks['comments.text'].filter(({ match }) => match).map(({ text }) => text)).toEqual(['crash']);
  expect([hits[0].doc, hits[0].lookups.assignee.name]).toEqual([{ id: 'a' }, 'Zoë']);
  expectRefusal(() => issues.search(BY_NAME), 'invalid_request', 'text field');
});

test('subscribers of either index never see one side of a refresh without the other', () => {
  const { clock, issues, users } = tracker();
  const seen = [];
  const nameInIssues = () => issues.search({ query: { ids: { values: ['a'] } } }).hits[0].lookups.assignee.name;
  users.search$().subscribe(({ docs }) => seen.push([docs[0].name, nameInIssues()]));
  const live = record(issues.search$(BY_NAME));
  users.update('u1', { name: 'Ada' });
  issues.put({ id: 'd', assigneeId: 'u1' });
  expect(nameInIssues()).toBe('Zoë');
  clock.advance(1000);
  expect(seen).toEqual([['Zoë', 'Zoë'], ['Ada', 'Ada']]);
  expect(live.values.map(ids)).toEqual([['b', 'a', 'c'], ['a', 'd', 'b', 'c']]);
});

test('a change to a field that no request reads replaces no row, and still reaches the hits', () => {
  const { issues, users } = tracker();
  const live = record<any>(issues.search$(BY_NAME));
  users.update('u2', { online: true }, { refresh: true });
  expect(issues.stats().docs.deleted).toBe(0);
  expect(live.last.hits[0].lookups.assignee.online).toBe(true);
  expect(live.last.hits[1]).toBe(live.values[0].hits[1]);
  expect(live.last.docs).toBe(live.values[0].docs);
  users.update('u2', { name: 'Bo' }, { refresh: true });
  expect(issues.stats().docs.deleted).toBe(1);
});

test('one change that concerns many rows is worked in before its tick', async () => {
  let calls = 0;
  const analyzer = (text) => (calls++, [text]);
  const clock = new VirtualClock();
  const tagged = createStore({ scheduler: clock });
  const tags = tagged.createIndex('tags', { mappings: { properties: { name: { type: 'text', analyzer } } } });
  const posts = tagged.createIndex<any>('posts', { lookups: { tags: { index: tags, field: 'tagIds' } } });
  tags.bulk([{ put: { id: 1, name: 'old' } }, { put: { id: 2, name: 'other' } }]);
  posts.bulk(numbered(3000, () => ({ tagIds: [1, 2] })).map((put) => ({ put })));
  tagged.refresh();
  const live = record(posts.search$({ query: { match: { 'tags.name': 'new' } }, sort: ['n'] }));
  await posts.prepare();
  tags.update(1, { name: 'new' });
  for (let quiet = 0, last = -1; quiet < 50; last = calls, await nextSlice()) quiet = calls === last ? quiet + 1 : 0;
  expect(live.values.length).toBe(1);
  calls = 0;
  clock.advance(1000);
  expect([live.last.total, calls]).toEqual([3000, 0]);
});

test('an expired target is a missing field', () => {
  const { clock, issues } = tracker({ ttl: '5s' });
  const live = record(issues.search$({ query: { exists: { field: 'assignee' } } }));
  clock.advance(6000);
  expect(live.values.map(({ total }: any) => total)).toEqual([2, 0]);
});

test('a closed index stays as it was, on either side', async () => {
  const { issues, users, comments } = tracker();
  users.update('u1', { name: 'Ada' });
  await users.close();
  issues.put({ id: 'd', assigneeId: 'u1' }, { refresh: true });
  expect(ids(issues.search(BY_NAME))).toEqual(['a', 'd', 'b', 'c']);
  await issues.close();
  comments.update('c1', { text: 'later' }, { refresh: true });
  expect(issues.search(BY_NAME).hits[0].lookups.comments[0].text).toContain('crash');
});

const PLACES = { mappings: { properties: { place: { type: 'geo_point' } } } };

test.each([{}, PLACES])('places are looked up: %j', (options) => {
  const { issues, users, comments } = tracker(options);
  const near = (field) => ({ geo_distance: { distance: '5km', [field]: [10, 59] } });
  const live = record(issues.search$({ query: near('assignee.place') }));
  users.update('u2', { place: [10, 59] }, { refresh: true });
  users.update('u2', { place: [12, 59] }, { refresh: true });
  expect(live.values.map(ids)).toEqual([[], ['b'], []]);
  comments.update('c1', { place: [10, 59] }, { refresh: true });
  expect(ids(issues.search({ query: near('comments.place') }))).toEqual(['a']);
  expect(issues.search({ sort: [{ _geo_distance: { 'assignee.place': [0, 0] } }] }).hits[0].id).toBe('b');
});

test('_id may be the field that holds the id', () => {
  const { store, users } = tracker();
  const profiles = store.createIndex<any>('profiles', { lookups: { user: { index: users, field: '_id' } } });
  profiles.put({ bio: 'none' }, { id: 'u2', refresh: true });
  expect(profiles.count({ term: { 'user.name': 'Ali' } })).toBe(1);
});

test('writes by query see looked-up fields', () => {
  const { issues, users } = tracker();
  users.update('u2', { name: 'Zoë' });
  const query = { term: { 'assignee.name': 'Zoë' } };
  expect(issues.updateByQuery(query, { seen: 1 }, { realtime: false })).toMatchObject({ updated: 1 });
  expect(issues.deleteByQuery(query)).toMatchObject({ deleted: 2, versionConflicts: 0 });
});

test('ids that the server replaces go on leading to their documents, in both directions', async () => {
  const store = createStore({ scheduler: new VirtualClock() });
  const notes = store.createIndex<any>('notes', { lookups: { issue: { index: 'issues', field: 'issueId' } } }) as any;
  const issues = sync<any>(store, 'issues', {
    load: () => [],
    send: async ({ doc }) => ({ ...doc, id: 'real' }),
    lookups: { notes: { index: notes, by: 'issueId' } },
  }) as any;
  await issues.ready;
  const created = issues.create({ id: 'draft', title: 'One' });
  notes.put({ id: 'n', issueId: 'draft' });
  store.refresh();
  const live = record<any>(notes.search$({ sort: ['issue.title'] }));
  await created;
  await settle();
  store.refresh();
  expect(live.values.map(({ hits }) => hits[0].lookups.issue.id)).toEqual(['draft', 'real']);
  notes.put({ id: 'm', issueId: 'real' });
  await issues.update('real', { title: 'Two' });
  store.refresh();
  expect(live.last.hits.map(({ sort }) => sort[0])).toEqual(['Two', 'Two']);
  expect(issues.search().hits[0].lookups.notes.map(({ id }) => id)).toEqual(['n', 'm']);
});

test('an index that is named before it exists must exist by the first search', () => {
  const store = createStore();
  const issues = store.createIndex('issues', { lookups: { assignee: { index: 'users', field: 'assigneeId' } } });
  issues.put({ id: 'a', assigneeId: 1 }, { refresh: true });
  expectRefusal(() => issues.search(), 'invalid_setting', 'lookups.assignee.index', 'no index "users"');
  store.createIndex('users').put({ id: 1, name: 'Ali' }, { refresh: true });
  expect(issues.count({ term: { 'assignee.name': 'Ali' } })).toBe(1);
});

test('a wrong lookup gets an error that names the cause', () => {
  const { store, users, issues } = tracker();
  const create = (lookups, more = {}) => () => store.createIndex('other', { lookups, ...more });
  const refused = (action, ...words) => expectRefusal(action, 'invalid_setting', ...words);
  refused(create({ user: { index: createStore().createIndex('far'), field: 'userId' } }), 'another store');
  refused(create({ user: { index: {}, field: 'userId' } }), 'lookups.user.index', 'its name');
  refused(create({ user: { index: users } }), 'either field or by');
  refused(create({ user: { index: users, feild: 'x' } }), '"field"');
  refused(create({ 'a.b': { index: users, field: 'x' } }), 'name');
  refused(create({ user: { index: users, field: 'user' } }), 'hides the stored field');
  const user = { index: users, field: 'userId' };
  refused(create({ user }, { mappings: { properties: { user: { type: 'keyword' } } } }), 'hides the mapped field');
  refused(create({ user }, { unique: ['user.name'] }), 'only in a request');
  refused(() => createCoreStore().createIndex('a', { lookups: {} }), "import { lookups } from 'neartime/features'");
  expectRefusal(() => issues.put({ id: 'x', assignee: 'Ali' }), 'invalid_document', 'assignee', 'would hide');
  expectRefusal(() => issues.put({ id: 'x', 'assignee.name': 'Ali' }), 'invalid_document', 'would hide');
  const nested = { nested: { path: 'comments', query: { match_all: {} } } };
  expectRefusal(() => issues.count(nested), 'invalid_request', 'under a lookup');
  const deep = create({ issue: { index: issues, field: 'issueId' } })();
  expectRefusal(() => deep.search({ sort: ['issue.assignee.name'] }), 'invalid_request', 'one level deep');
});
