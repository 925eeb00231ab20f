import { createStore } from 'neartime/core';
import { aggregations, fullText, highlighting } from 'neartime/features';
import { indexedDbStorage } from 'neartime/indexeddb';
import { type ServerChange, sync, type SyncedIndex } from 'neartime/sync';
import { Observable } from 'rxjs';
import type { Issue } from '../issue.js';

const METHODS = { create: 'POST', update: 'PATCH', delete: 'DELETE' };

async function request(path: string, init: RequestInit) {
  const response = await fetch(`/api/issues${path}`, init);
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response.status === 204 ? undefined : response.json();
}

const features = [aggregations, fullText, highlighting];
const store = createStore({ features, storage: indexedDbStorage('tracker'), refreshInterval: 'frame' });

export const issues: SyncedIndex<Issue> = sync<Issue>(store, 'issues', {
  mappings: { properties: { title: { type: 'text' }, description: { type: 'text' } } },
  version: 'rev',
  load: ({ signal }) => request('', { signal }),
  send: ({ type, id, changes, key }, { signal }) =>
    request(type === 'create' ? '' : `/${encodeURIComponent(id)}`, {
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
