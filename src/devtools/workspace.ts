import { memoize } from '../algorithms/memoize.js';
import type { IndexProbe } from './probes/index-probe.js';
import type { StoreProbe } from './probes/store-probe.js';
import { element, setAttribute, setHidden } from './ui/dom.js';
import { type Tab, TabList } from './ui/tab-list.js';
import { countText, plural } from './ui/value-text.js';
import { activityView } from './views/activity-view.js';
import { documentsView } from './views/documents-view.js';
import type { PanelView, ViewContext } from './views/panel-view.js';
import { pendingView } from './views/pending-view.js';
import { type RequestView, requestView } from './views/request-view.js';
import { searchesView } from './views/searches-view.js';

const VIEWS = {
  Activity: activityView,
  'Live searches': searchesView,
  'Pending writes': pendingView,
  Documents: documentsView,
  Request: requestView,
};
type ViewName = keyof typeof VIEWS;

function indexTab({ engine, unrefreshed, syncStatus }: IndexProbe): Tab {
  const notes = [plural(engine.documents.translog.size, 'document')];
  if (unrefreshed) notes.push(`${countText(unrefreshed)} unrefreshed`);
  if (syncStatus?.pending) notes.push(`${countText(syncStatus.pending)} pending`);
  return [engine.name, notes.join(',\n')];
}

function viewTab(name: string, index: IndexProbe | undefined): Tab {
  const counts: Record<string, number | undefined> = {
    'Live searches': index?.engine.refresher.live.size,
    'Pending writes': index?.syncStatus?.pending,
  };
  return [name, counts[name] ? countText(counts[name]) : ''];
}

/** The choice of an index and a view, and the place where that view shows. */
export class Workspace {
  readonly viewTabs = new TabList('Views', 'horizontal', (name) => this.#select(this.#indexName, name as ViewName));
  readonly #indexTabs = new TabList('Indices', 'vertical', (name) => this.#select(name, this.#viewName));
  readonly #content = element('div', { role: 'tabpanel', tabindex: '0' });
  readonly element = element('div', { class: 'body' }, this.#indexTabs.element, this.#content);
  readonly #noIndex = element('p', { class: 'note' }, 'The store has no open index.');
  readonly #viewsOf = memoize((_: IndexProbe): Partial<Record<ViewName, PanelView>> => ({}));
  readonly #probe: StoreProbe;
  /** It outlasts its index, so that one which is created again is shown again. */
  #indexName = '';
  #viewName: ViewName = 'Activity';

  constructor(probe: StoreProbe) {
    this.#probe = probe;
  }

  update(): void {
    const indices = [...this.#probe.indices.values()];
    const index = this.#probe.indices.get(this.#indexName) ?? indices.at(0);
    this.#indexTabs.show(indices.map(indexTab), index?.engine.name);
    setHidden(this.#indexTabs.element, !index);
    this.viewTabs.show(Object.keys(VIEWS).map((name) => viewTab(name, index)), this.#viewName);
    const view = index && this.#view(index, this.#viewName);
    const node = view?.element ?? this.#noIndex;
    if (this.#content.firstChild !== node) this.#content.replaceChildren(node);
    setAttribute(this.#content, 'aria-label', this.#viewName);
    view?.update();
  }

  focus(): void {
    this.viewTabs.focus(this.#viewName);
  }

  #select(indexName: string, viewName: ViewName): void {
    this.#indexName = indexName;
    this.#viewName = viewName;
    this.update();
  }

  #view(index: IndexProbe, name: ViewName): PanelView {
    const context: ViewContext = {
      index,
      version: () => this.#probe.version,
      tryRequest: (given) => {
        this.#select(index.engine.name, 'Request');
        (this.#view(index, 'Request') as RequestView).fill(given);
      },
    };
    return (this.#viewsOf(index)[name] ??= VIEWS[name](context));
  }
}
