import { bulkInto, ingest, putInto, searchIn, waitFor } from 'neartime';
import { of } from 'rxjs';
import { expect, test } from 'vitest';
import { record, track } from '../support/observe.js';
import { ids, numbered } from '../support/setup.js';
import { settle } from '../support/virtual-clock.js';
import { httpError, opened, until } from './backend.js';

test('putInto sends at once, emits in order as the server answers, and ends at a refusal', async () => {
  const { issues, sends } = await opened([]);
  const results = record(of(...numbered(3)).pipe(putInto(issues)));
  await sends[1].answer({ id: 'one' });
  await sends[2].fail(httpError(400));
  expect([results.values, results.error]).toEqual([[], undefined]);
  await sends[0].answer();
  expect([results.values.map(({ id }) => id), results.error.status]).toEqual([['0', 'one'], 400]);
});

test('bulkInto with wait_for emits once the answers are searchable, whatever else is pending', async () => {
  const { issues, sends, clock } = await opened([]);
  issues.put({ id: 'stuck' });
  const results = record(of([{ put: { id: 'a' } }]).pipe(bulkInto(issues, { refresh: 'wait_for' })));
  await clock.pass(1000);
  await sends[1].answer({ id: 'b' });
  expect(results.values).toEqual([]);
  await clock.pass(1000);
  expect([results.last.items[0].id, results.completed, ids(issues.search())]).toEqual(['b', true, ['stuck', 'b']]);
});

test('searchIn and waitFor follow the local index', async () => {
  const { issues, clock } = await opened([{ id: 'a', n: 1 }]);
  const results = record(of({ query: { term: { n: 1 } } }).pipe(searchIn(issues)));
  issues.put({ id: 'b', n: 1 });
  const held = record(of(1).pipe(waitFor(issues)));
  expect(held.values).toEqual([]);
  await clock.pass(1000);
  expect([results.values.map(ids), held.values]).toEqual([[['a'], ['a', 'b']], [1]]);
});

test('ingest stays one slice ahead of the server, and stops at a refusal', async () => {
  const { issues, sends } = await opened([]);
  const loading = track(ingest(issues, numbered(2500)));
  await settle();
  expect(issues.status.pending).toBe(1000);
  await Promise.all(sends.map((send) => send.answer()));
  await until(() => sends.length === 2000);
  await sends[1500].fail(httpError(400));
  expect([loading.error.status, issues.get('2000')]).toEqual([400, undefined]);
});

test('a synced index has every member of an index', async () => {
  const { issues, store } = await opened([{ id: 'a' }]);
  expect(Object.keys(issues)).toEqual(expect.arrayContaining(Object.keys(store.createIndex('plain'))));
  const snapshot = issues.snapshot();
  issues.delete('a', { refresh: true });
  expect([snapshot.count(), issues.count()]).toEqual([1, 0]);
});
