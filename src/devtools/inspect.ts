import { Input } from '../input.js';
import { sharedWeakMap } from '../shared-weak-map.js';
import { partsOf, type Store } from '../store/store.js';
import { outsideZone } from '../store/ticks/clock.js';
import { mountPanel } from './panel.js';
import { StoreProbe } from './probes/store-probe.js';

/** Options for `inspect`. */
export interface InspectOptions {
  /** With `false`, the panel starts as a small button in a corner of the page. The default is `true`. */
  readonly open?: boolean;
}

const removers = /* @__PURE__ */ sharedWeakMap<Store, () => void>('panels');

/**
 * Shows a panel for a store at the bottom of the page, and returns the function that removes it. The panel replaces an
 * earlier one for the same store, and goes when the store closes. Without a page, as on a server, nothing shows.
 *
 * @example
 * const remove = inspect(store, { open: false });
 */
export function inspect(store: Store, options?: InspectOptions): () => void {
  const parts = partsOf(store);
  const input = new Input(options, undefined, 'invalid_setting');
  input.keys(['open'], 'option');
  const open = input.at('open').boolean(true);
  parts.requireOpen();
  if (typeof document === 'undefined') return () => {};

  removers.get(store)?.();
  const probe = new StoreProbe(store);
  // Inside Angular's zone, the panel's timer and listeners would run the application's change detection.
  const unmount = outsideZone(() => mountPanel(probe, open));
  const member = { close: async () => remove() };
  function remove(): void {
    if (!parts.members.delete(member)) return;
    removers.delete(store);
    unmount();
    probe.detach();
  }
  parts.members.add(member);
  removers.set(store, remove);
  return remove;
}
