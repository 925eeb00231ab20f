import type { ListedWrite } from '../../sync/contract/sync-internals.js';
import { type Data, sameData } from '../../values.js';
import { element, setHidden, setText } from '../ui/dom.js';
import { PagedTable } from '../ui/paged-table.js';
import { countText, errorText, lineOf } from '../ui/value-text.js';
import type { PanelView, ViewContext } from './panel-view.js';

/** The top-level fields that a write changes. One that it removes is `null`. */
function changesOf({ before = {}, doc }: ListedWrite): Data | undefined {
  if (!doc) return undefined;
  const changed = Object.keys({ ...before, ...doc }).filter((key) => !sameData(before[key], doc[key]));
  return Object.fromEntries(changed.map((key) => [key, doc[key] ?? null]));
}

/** The writes of a synced index that its server has not answered. */
export function pendingView({ index, tryRequest }: ViewContext): PanelView {
  const table = new PagedTable<ListedWrite>('Pending writes', [
    { title: 'Id', kind: 'id', text: ({ id }) => id, choose: ({ id }) => tryRequest({ id }) },
    { title: 'Write', kind: 'state', text: ({ type }) => type },
    { title: 'Changes', kind: 'code', text: (write) => (write.doc ? lineOf(changesOf(write)) : '') },
    { title: 'Attempts', kind: 'number', text: ({ attempts }) => countText(attempts) },
  ]);
  const state = element('p', { class: 'bar' });

  return {
    element: element('div', { class: 'column' }, state, table.element),
    update() {
      const status = index.syncStatus;
      setHidden(state, !status);
      const cause = status?.error === undefined ? '' : ` (${errorText(status.error)})`;
      setText(state, status ? `Status: ${status.state}${cause}` : '');
      const ifEmpty = status ? 'The server has answered every write.' : 'Only a synced index has pending writes.';
      table.show(index.pendingWrites, ifEmpty);
    },
  };
}
