import { createStore, type WithLookups } from 'neartime/core';
import { aggregations, fullText, highlighting, lookups } from 'neartime/features';
import { indexedDbStorage } from 'neartime/indexeddb';
import { type ServerChange, sync, type SyncedIndex } from 'neartime/sync';
import { Observable } from 'rxjs';
import type { Assignee, Issue, Label } from '../issue.js';

export type ListedIssue = WithLookups<Issue, { assignee: Assignee; labels: Label[] }>;

const METHODS = { create: 'POST', update: 'PATCH', delete: 'DELETE' };
const features = [aggregations, fullText, highlighting, lookups];
export const store = createStore({ features, storage: indexedDbStorage('tracker'), refreshInterval: 'frame' });

export const assignees = sync<Assignee>(store, 'assignees', { load: (init) => fetch('/api/assignees', init) });
export const labels = sync<Label>(store, 'labels', { load: (init) => fetch('/api/labels', init) });

export const issues: SyncedIndex<ListedIssue> = sync<ListedIssue>(store, 'issues', {
  mappings: { properties: { title: { type: 'text' }, description: { type: 'text' } } },
  lookups: { assignee: { index: assignees, field: 'assigneeId' }, labels: { index: labels, field: 'labelIds' } },
  version: 'rev',
  load: (init) => fetch('/api/issues', init),
  send: ({ type, id, changes, key }, { signal }) =>
    fetch(type === 'create' ? '/api/issues' : `/api/issues/${encodeURIComponent(id)}`, {
      method: METHODS[type],
      headers: { 'Content-Type': 'application/json', 'Idempotency-Key': key },
      body: JSON.stringify(changes),
      signal,
    }),
  changes: new Observable<ServerChange<Issue>>((subscriber) => {
    const events = new EventSource('/api/events');
    // A load that began before the stream was open could miss a change.
    events.onopen = () => issues.invalidate();
    events.onmessage = ({ data }) => subscriber.next(JSON.parse(data));
    events.onerror = () => subscriber.error(new Error('The event stream was lost'));
    return () => events.close();
  }),
});
