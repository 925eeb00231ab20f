/** A routing that is forgotten costs one search to find again. */
const MAX_ENTRIES = 50_000;

/** The custom routing of the documents that this client has seen. Without it a request goes to the wrong shard. */
export class RoutingTable {
  /** Whether the index is known to use custom routing at all. */
  inUse = false;
  /** Least recently seen first. */
  readonly #byId = new Map<string, string>();

  get(id: string): string | undefined {
    return this.#byId.get(id);
  }

  /** Records the `_routing` of a document that exists. */
  set(id: string, routing: string | undefined): void {
    this.#byId.delete(id);
    if (routing === undefined) return;
    this.inUse = true;
    this.#byId.set(id, routing);
    if (this.#byId.size > MAX_ENTRIES) this.#byId.delete(this.#byId.keys().next().value!);
  }
}
