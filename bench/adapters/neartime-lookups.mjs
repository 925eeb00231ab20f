// An index of issues that looks up its assignee and its comments.
import { LIMIT } from '../query.mjs';
import { importBuilt } from './neartime.mjs';

export { role, version } from './neartime.mjs';
export const variants = { default: ['joins'] };

export async function openTracker(tables) {
  const store = (await importBuilt('neartime')).createStore();
  const users = store.createIndex('users');
  const comments = store.createIndex('comments');
  const issues = store.createIndex('issues', {
    lookups: { assignee: { index: users, field: 'assigneeId' }, comments: { index: comments, by: 'issueId' } },
  });
  for (const [name, rows] of Object.entries(tables)) for (const row of rows) store.index(name).put(row);
  store.refresh();
  return {
    watch({ project, pinned }, emit) {
      const filter = [{ term: { project } }, ...(pinned ? [{ term: { 'comments.pinned': true } }] : [])];
      const request = { query: { bool: { filter } }, sort: [pinned ? 'priority' : 'assignee.name'], size: LIMIT };
      const rowOf = ({ id, doc, lookups }) => [id, pinned ? doc.priority : lookups.assignee.name];
      issues.search$(request).subscribe(({ hits }) => emit(hits.map(rowOf)));
    },
    apply(batch) {
      for (const [name, { inserts, updates, deletes }] of Object.entries(batch)) {
        const index = store.index(name);
        for (const row of inserts) index.put(row);
        for (const row of updates) index.put(row);
        for (const id of deletes) index.delete(id);
      }
      store.refresh();
    },
  };
}
