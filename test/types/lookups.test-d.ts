import { createStore, type WithLookups } from 'neartime';
import { injectSearch } from 'neartime/angular';
import { useSearch } from 'neartime/react';
import { sync } from 'neartime/sync';
import { expectTypeOf, test } from 'vitest';

interface User { id: string; name: string }
interface Comment { id: string; issueId: string; text: string }
interface Issue { id: string; title: string; assigneeId?: string }
type JoinedIssue = WithLookups<Issue, { assignee: User; comments: Comment[] }>;

const store = createStore();
const users = store.createIndex<User>('users');
const comments = store.createIndex<Comment>('comments');
const lookups = {
  assignee: { index: users, field: 'assigneeId' },
  comments: { index: comments, by: 'issueId' },
} as const;

test('with only the document type, any path and lookup passes', () => {
  const issues = store.createIndex<Issue>('issues', { lookups });
  const [hit] = issues.search({ query: { match: { 'comments.text': 'crash' } }, sort: ['assignee.name'] }).hits;
  expectTypeOf(hit.lookups.assignee).toBeAny();
  expectTypeOf(hit.doc).toExtend<Issue>();
  expectTypeOf(hit.doc.title).toEqualTypeOf<string>();
});

test('WithLookups types paths, bucket keys and hits', () => {
  const issues = store.createIndex<JoinedIssue>('issues', { lookups });
  issues.put({ id: 'a', title: 'Crash' });
  issues.update('a', (draft) => void (draft.title = 'Slow'));
  const { hits, aggregations } = issues.search({ aggs: { names: { terms: { field: 'assignee.name' } } } });
  expectTypeOf(hits[0].lookups.assignee).toEqualTypeOf<User | undefined>();
  expectTypeOf(hits.map((hit) => hit.lookups.comments)).toEqualTypeOf<(readonly Comment[])[]>();
  expectTypeOf(aggregations.names.buckets[0].key).toEqualTypeOf<string>();
  // @ts-expect-error: no such field
  issues.search({ sort: ['assignee.nmae'] });
  // @ts-expect-error: no such lookup
  void hits[0].lookups.author;
  // @ts-expect-error: no such field
  store.createIndex<JoinedIssue>('issues', { lookups: { assignee: { index: users, field: 'asigneeId' } } });
});

test('the types reach React and Angular, from a synced index too', () => {
  const issues = sync<JoinedIssue>(store, 'issues', { load: () => [], lookups });
  const request = { sort: ['assignee.name'] } as const;
  expectTypeOf(useSearch(issues, request).hits[0].lookups.assignee).toEqualTypeOf<User | undefined>();
  expectTypeOf(injectSearch(issues, () => request)().hits[0].lookups.assignee).toEqualTypeOf<User | undefined>();
});

test('an index without lookups has none', () => {
  // @ts-expect-error: no lookups
  void users.search().hits[0].lookups;
});
