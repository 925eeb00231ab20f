import { button, element, setAttribute, setHidden, setText } from './dom.js';
import { countText } from './value-text.js';

const PAGE_SIZE = 50;

export interface Column<Item> {
  readonly title: string;
  /** The class of its cells. */
  readonly kind: 'id' | 'code' | 'number' | 'state';
  text(item: Item): string;
  /** Makes the cell a button. */
  choose?(item: Item): void;
}

/** A table of one page of items. It keeps its rows between updates, so the focus stays where it is. */
export class PagedTable<Item> {
  readonly element: HTMLElement;
  readonly #columns: readonly Column<Item>[];
  readonly #body = element('tbody');
  readonly #note = element('p', { class: 'note' });
  readonly #range = element('span');
  readonly #previous = button('Previous', () => this.#turn(-1));
  readonly #next = button('Next', () => this.#turn(1));
  readonly #pager = element('div', { class: 'pager' }, this.#range, this.#previous, this.#next);
  readonly #scroller: HTMLElement;
  #all: readonly Item[] = [];
  #start = 0;

  constructor(label: string, columns: readonly Column<Item>[]) {
    this.#columns = columns;
    const titles = columns.map(({ title, kind }) => element('th', { scope: 'col', class: kind }, title));
    const table = element('table', {}, element('thead', {}, element('tr', {}, ...titles)), this.#body);
    this.#scroller = element('div', { class: 'scroller', tabindex: '0', role: 'group', 'aria-label': label }, table);
    this.element = element('div', { class: 'table' }, this.#note, this.#scroller, this.#pager);
  }

  /** `ifEmpty` takes the table's place if there are no items. */
  show(items: readonly Item[], ifEmpty: string): void {
    this.#all = items;
    setText(this.#note, ifEmpty);
    setHidden(this.#note, items.length > 0);
    setHidden(this.#scroller, !items.length);
    setHidden(this.#pager, items.length <= PAGE_SIZE);
    this.#turn(0);
  }

  /** Makes the next `show` start at the first page. */
  rewind(): void {
    this.#start = 0;
  }

  #turn(pages: number): void {
    const { length } = this.#all;
    const lastStart = Math.floor((length - 1) / PAGE_SIZE) * PAGE_SIZE;
    const start = (this.#start = Math.max(0, Math.min(this.#start + pages * PAGE_SIZE, lastStart)));
    const page = this.#all.slice(start, start + PAGE_SIZE);
    const { rows } = this.#body;
    while (rows.length > page.length) this.#body.deleteRow(-1);
    while (rows.length < page.length) this.#body.append(this.#newRow(rows.length));
    page.forEach((item, at) =>
      this.#columns.forEach(({ text }, i) => setText(rows[at].cells[i].firstChild!, text(item))),
    );
    setText(this.#range, `${countText(start + 1)} to ${countText(start + page.length)} of ${countText(length)}`);
    // A button that became `disabled` would drop the focus.
    setAttribute(this.#previous, 'aria-disabled', start === 0);
    setAttribute(this.#next, 'aria-disabled', start >= lastStart);
    if (pages) this.#scroller.scrollTop = 0;
  }

  #newRow(at: number): HTMLElement {
    const cells = this.#columns.map(({ kind, choose }) => {
      const content = choose ? button('', () => choose(this.#all[this.#start + at])) : element('span');
      return element('td', { class: kind }, content);
    });
    return element('tr', {}, ...cells);
  }
}
