import type { Notifier } from '../../store/notifier.js';
import { isRecord } from '../../values.js';

/** The ids that the server replaced with its own. */
export class IdAliases {
  /** Called when an id has come to mean another document. */
  readonly listeners = new Set<() => void>();
  readonly #newIds = new Map<string, string>();
  /** By the server's id, the one under which this tab first showed the row. */
  readonly #keys = new Map<string, string>();
  readonly #notifier: Notifier;
  readonly #save: (oldId: string, newId: string | undefined) => void;

  constructor(notifier: Notifier, save: (oldId: string, newId: string | undefined) => void) {
    this.#notifier = notifier;
    this.#save = save;
  }

  get size(): number {
    return this.#newIds.size;
  }

  resolve(id: string): string {
    const next = this.#newIds.get(id);
    return next === undefined ? id : this.resolve(next);
  }

  keyOf(id: string): string {
    const newest = this.resolve(id);
    return this.#keys.get(newest) ?? newest;
  }

  /** `shown` if this tab has had a row under the old id. */
  add(oldId: string, newId: string, shown: boolean): void {
    // The new id is a document's own from now on, which also rules out a cycle.
    this.forget(newId);
    if (shown) this.#keys.set(newId, this.keyOf(oldId));
    this.#newIds.set(oldId, newId);
    this.#save(oldId, newId);
    this.#announce();
  }

  /** Frees an old id for a document of its own. */
  forget(id: string): void {
    if (!this.#newIds.has(id)) return;
    this.#keys.delete(this.resolve(id));
    this.#newIds.delete(id);
    this.#save(id, undefined);
    this.#announce();
  }

  /** Forgets the old ids of documents that are gone. */
  prune(exists: (id: string) => boolean): void {
    for (const id of this.#newIds.keys()) if (!exists(this.resolve(id))) this.forget(id);
  }

  clear(): void {
    this.#newIds.clear();
    this.#keys.clear();
    this.#announce();
  }

  #announce(): void {
    this.#notifier.enqueue(() => [...this.listeners].forEach((listener) => listener()));
  }
}

export function spellsId(value: unknown, id: string): boolean {
  return typeof value !== 'object' && String(value) === id;
}

/**
 * A document, or a part of one, with the server's id wherever it has the old id and `current` has the new one. That
 * finds the id's field even when a function reads it.
 */
export function withNewId(value: unknown, current: unknown, oldId: string, newId: string): unknown {
  if (spellsId(value, oldId) && spellsId(current, newId)) return current;
  if (!isRecord(value) || !isRecord(current)) return value;
  return Object.keys(value).reduce((doc, key) => {
    const part = withNewId(value[key], current[key], oldId, newId);
    return part === value[key] ? doc : { ...doc, [key]: part };
  }, value);
}
