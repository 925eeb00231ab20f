/** Closing aborts a read, lets a write end, and releases a wait for the server's refresh. */
export type CallKind = 'read' | 'write' | 'wait';

type Kind = CallKind | 'scan';

/** The calls of one connection that have not ended, by what closing does to them. */
export class OpenCalls {
  readonly #calls: Record<Kind, Set<Promise<unknown>>> = {
    read: new Set(),
    write: new Set(),
    wait: new Set(),
    scan: new Set(),
  };

  add<R>(kind: Kind, call: Promise<R>): Promise<R> {
    const calls = this.#calls[kind];
    const leave = (): boolean => calls.delete(call);
    calls.add(call);
    call.then(leave, leave);
    return call;
  }

  has(kind: Kind): boolean {
    return this.#calls[kind].size > 0;
  }

  /** Resolves once the calls so far have ended, however they do. */
  ended(kind: Kind): Promise<unknown> {
    return Promise.allSettled(this.#calls[kind]);
  }
}
