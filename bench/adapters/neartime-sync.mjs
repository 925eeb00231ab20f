// A synced index of the built package. The server's side of it is the workload's.
import { Subject } from 'rxjs';
import * as plain from './neartime.mjs';

export const { role, version } = plain;
export const variants = { default: ['changes', 'pending', 'optimistic'] };

export async function open(docs, _variant, send) {
  const [{ createStore }, { sync }] = await Promise.all(['neartime', 'neartime/sync'].map(plain.importBuilt));
  const store = createStore();
  const changes = new Subject();
  const index = sync(store, 'docs', {
    load: () => docs,
    changes,
    version: 'rev' in docs[0] ? 'rev' : undefined,
    send: ({ doc }) => send(doc),
  });
  // The workload refuses some writes and leaves others unanswered. Whatever else goes wrong fails its check.
  index.on('error', () => {});
  await index.ready;
  const refreshUnlessClosed = ({ code }) => code === 'closed' || store.refresh();

  return {
    ...plain.adapt({ store, index }),
    get: index.get,
    apply({ inserts, updates, deletes }) {
      for (const put of inserts) changes.next({ put });
      for (const put of updates) changes.next({ put });
      for (const id of deletes) changes.next({ delete: id });
      store.refresh();
    },
    change: (id, fields) => index.update(id, fields, { refresh: true }).then(store.refresh, refreshUnlessClosed),
  };
}
