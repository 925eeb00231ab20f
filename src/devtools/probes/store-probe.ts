import type { Engine } from '../../store/engine.js';
import { partsOf, type Store, type StoreParts } from '../../store/store.js';
import { IndexProbe } from './index-probe.js';
import { wrapMethod } from './wrap-method.js';

/** Follows the indices of a store as they open and close, and can hold back their ticks. */
export class StoreProbe {
  /** By name, in the order that they opened. */
  readonly indices = new Map<string, IndexProbe>();
  readonly #store: Store;
  readonly #parts: StoreParts;
  readonly #unwrap: (() => void)[];
  #paused = false;

  constructor(store: Store) {
    this.#store = store;
    this.#parts = partsOf(store);
    const engines = this.#parts.engines as Map<string, Engine>;
    for (const engine of engines.values()) this.#follow(engine);
    this.#unwrap = [
      wrapMethod(engines, 'set', (set) => (name, engine) => {
        this.#follow(engine);
        return set(name, engine);
      }),
      wrapMethod(engines, 'delete', (remove) => (name) => {
        this.indices.get(name)?.detach();
        this.indices.delete(name);
        return remove(name);
      }),
    ];
  }

  get paused(): boolean {
    return this.#paused;
  }

  /** A value that changes whenever the answer to a request may have. Lookups make that depend on every index. */
  get version(): string {
    return [...this.indices.values()].map(({ engine, writes }) => `${writes}:${engine.refresher.total}`).join();
  }

  /** Holds back the ticks of all indices. One alone could not be held: lookups publish those of one tick together. */
  pause(): void {
    this.#paused = true;
  }

  /** Runs the ticks that were held back, and lets later ones through. */
  resume(): void {
    this.#paused = false;
    const held = [...this.indices.values()].filter(({ hasHeldTick }) => hasHeldTick);
    this.#parts.ticker.together(held.map(({ engine: { refresher } }) => [refresher, () => refresher.tick()]));
  }

  /** Refreshes every index once. */
  step(): void {
    this.#store.refresh();
  }

  /** Leaves the store as it would be had it never been inspected. */
  detach(): void {
    for (const unwrap of this.#unwrap) unwrap();
    for (const index of this.indices.values()) index.detach();
    this.resume();
    this.indices.clear();
  }

  #follow(engine: Engine): void {
    this.indices.set(engine.name, new IndexProbe(engine, () => this.#paused));
  }
}
