import { button, element, setAttribute, setText } from './dom.js';

const STEPS = new Map([['ArrowLeft', -1], ['ArrowUp', -1], ['ArrowRight', 1], ['ArrowDown', 1]]);

/** One tab: its name, and a note beside or below that. */
export type Tab = readonly [name: string, note: string];

/** Tabs as ARIA describes them: one stop for the Tab key, and the arrows, Home and End to move among them. */
export class TabList {
  readonly element: HTMLElement;
  readonly #tabs = new Map<string, HTMLButtonElement>();
  readonly #onSelect: (name: string) => void;

  constructor(label: string, orientation: 'horizontal' | 'vertical', onSelect: (name: string) => void) {
    this.#onSelect = onSelect;
    this.element = element('div', { role: 'tablist', 'aria-label': label, 'aria-orientation': orientation });
  }

  /** A name that is new is added at the end. */
  show(tabs: readonly Tab[], selected: string | undefined): void {
    const names = new Set(tabs.map(([name]) => name));
    for (const [name, node] of this.#tabs) if (!names.has(name) && this.#tabs.delete(name)) node.remove();
    for (const [name, note] of tabs) {
      const node = this.#tabs.get(name) ?? this.#add(name);
      setText(node.lastChild!, note);
      setAttribute(node, 'aria-selected', name === selected);
      setAttribute(node, 'tabindex', name === selected ? 0 : -1);
    }
  }

  focus(name: string): void {
    this.#tabs.get(name)?.focus();
  }

  #add(name: string): HTMLButtonElement {
    const node = button(element('b', {}, name), () => this.#onSelect(name), { role: 'tab' });
    node.append(' ', element('small'));
    node.addEventListener('keydown', (event) => this.#move(name, event));
    this.#tabs.set(name, node);
    return this.element.appendChild(node);
  }

  #move(from: string, event: KeyboardEvent): void {
    const { key } = event;
    if (!STEPS.has(key) && key !== 'Home' && key !== 'End') return;
    event.preventDefault();
    const names = [...this.#tabs.keys()];
    const at = key === 'Home' ? 0 : key === 'End' ? -1 : (names.indexOf(from) + STEPS.get(key)!) % names.length;
    this.#onSelect(names.at(at)!);
    this.focus(names.at(at)!);
  }
}
