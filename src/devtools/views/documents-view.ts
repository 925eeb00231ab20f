import { memoize } from '../../algorithms/memoize.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { button, codeBlock, element, setHidden, setText } from '../ui/dom.js';
import { PagedTable } from '../ui/paged-table.js';
import { blockOf, lineOf } from '../ui/value-text.js';
import type { PanelView, ViewContext } from './panel-view.js';

/** The newest version of every document of an index, and one of them in full. */
export function documentsView({ index, version, tryRequest }: ViewContext): PanelView {
  const { translog } = index.engine.documents;
  const synced = index.engine.front as { isPending?(id: string): boolean };
  const stateOf = ({ id }: StoredRow): string =>
    [index.isUnrefreshed(id) && 'unrefreshed', synced.isPending?.(id) && 'pending'].filter(Boolean).join(', ');
  const blockOfRow = memoize(({ doc }: StoredRow) => blockOf(doc));
  let chosen: string | undefined;
  let rows: StoredRow[] = [];
  /** The store's version when `rows` was listed. */
  let listedAt: string | undefined;

  const table = new PagedTable<StoredRow>('Documents', [
    { title: 'Id', kind: 'id', text: ({ id }) => id, choose: ({ id }) => showDocument((chosen = id)) },
    { title: 'Document', kind: 'code', text: memoize(({ doc }: StoredRow) => lineOf(doc)) },
    { title: 'State', kind: 'state', text: stateOf },
  ]);
  const filter = element('input', { type: 'search', spellcheck: 'false' });
  const caption = element('span', {}, 'Choose an id to see its document.');
  const explain = button('Explain', () => tryRequest({ id: chosen }), { hidden: '' });
  const text = codeBlock('Chosen document');

  function showDocument(id: string): void {
    const newest = translog.latest(id);
    const published = translog.published(id);
    const blocks = newest ? [blockOfRow(newest)] : [];
    if (newest !== published) {
      blocks.push(published ? `Searches still see:\n${blockOfRow(published)}` : 'Searches do not see it yet.');
    }
    setText(caption, newest ? `${id}, version ${newest.version}` : `${id} is gone`);
    setText(text, blocks.join('\n\n'));
    setHidden(explain, false);
  }

  function update(): void {
    if (listedAt !== version()) {
      const part = filter.value;
      listedAt = version();
      rows = [...translog.rows()];
      if (part) rows = rows.filter(({ id }) => id.includes(part));
    }
    table.show(rows, filter.value ? 'No id contains that.' : 'This index has no documents.');
    if (chosen !== undefined) showDocument(chosen);
  }

  filter.addEventListener('input', () => {
    listedAt = undefined;
    table.rewind();
    update();
  });
  const filterBar = element('div', { class: 'bar' }, element('label', {}, 'Id contains', filter));
  const list = element('div', { class: 'column' }, filterBar, table.element);
  const detail = element('div', { class: 'column narrow' }, element('div', { class: 'bar' }, caption, explain), text);
  return { element: element('div', { class: 'split' }, list, detail), update };
}
