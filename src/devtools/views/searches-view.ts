import { memoize } from '../../algorithms/memoize.js';
import type { LiveSearch } from '../../store/live/live-search.js';
import { requestOfKey } from '../probes/request-of-key.js';
import { element } from '../ui/dom.js';
import { PagedTable } from '../ui/paged-table.js';
import { countText, lineOf, timeText } from '../ui/value-text.js';
import type { PanelView, ViewContext } from './panel-view.js';

/** Each live search of an index, with its subscribers and what it has cost. */
export function searchesView({ index, tryRequest }: ViewContext): PanelView {
  const { costs, engine } = index;
  const table = new PagedTable<LiveSearch>('Live searches', [
    {
      title: 'Request',
      kind: 'code',
      text: memoize(({ key }: LiveSearch) => lineOf(requestOfKey(key))),
      choose: ({ key }) => tryRequest({ request: requestOfKey(key) }),
    },
    { title: 'Subscribers', kind: 'number', text: ({ subscribers }) => countText(subscribers.size) },
    { title: 'Matches', kind: 'number', text: ({ result }) => countText(result.total) },
    { title: 'New results', kind: 'number', text: (search) => countText(costs.of(search).results) },
    { title: 'Rows checked', kind: 'number', text: (search) => countText(costs.of(search).rows) },
    { title: 'Time', kind: 'number', text: (search) => timeText(costs.of(search).time) },
  ]);
  const byCost = element('input', { type: 'checkbox' });
  const hint = element('small', {}, 'Costs are totals since the panel was added. Choose a request to try it.');

  function update(): void {
    const searches = [...engine.refresher.live];
    if (byCost.checked) searches.sort((a, b) => costs.of(b).time - costs.of(a).time);
    table.show(searches, 'Nothing subscribes to a search of this index.');
  }
  byCost.addEventListener('change', update);
  const bar = element('div', { class: 'bar' }, hint, element('label', {}, byCost, 'Slowest first'));
  return { element: element('div', { class: 'column' }, bar, table.element), update };
}
