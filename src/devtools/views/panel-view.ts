import type { IndexProbe } from '../probes/index-probe.js';

/** What one tab of the panel shows of one index. Each index gets views of its own, which keep what was typed. */
export interface PanelView {
  readonly element: HTMLElement;
  /** Shows the present state. The panel calls it again and again while the view is visible. */
  update(): void;
}

/** What a view needs of its panel. */
export interface ViewContext {
  readonly index: IndexProbe;
  /** Changes whenever a document of the store, or what a search sees, has. */
  version(): string;
  /** Goes to the request tab, and fills in a request, an id to explain, or both. */
  tryRequest(given: { readonly request?: unknown; readonly id?: string }): void;
}
