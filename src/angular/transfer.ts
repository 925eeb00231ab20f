import { type Injector, makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import type { Source } from '../bindings/value-source.js';
import { isDate } from '../values.js';
import { FrozenDate } from '../store/writes/frozen-date.js';
import type { RemoteDoc, RemoteResult } from '../remote/contract/remote-index.js';

type Answer = Partial<RemoteResult & RemoteDoc>;

interface Transferred {
  /** The key of the request or id that this answers. */
  readonly subject: string;
  /** Packed, and without `docs`, which would put every document into the page twice. */
  readonly answer: unknown;
}

/** A frozen copy with each leaf converted. */
function mapLeaves(value: unknown, convert: (leaf: unknown) => unknown): unknown {
  if (typeof value !== 'object' || value === null || isDate(value)) return Object.freeze(convert(value));
  if (Array.isArray(value)) return Object.freeze(value.map((item) => mapLeaves(item, convert)));
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, convert)])));
}

// The page carries JSON, so a date travels as a tilde and its time. A string that begins with a tilde gets another.
function pack(leaf: unknown): unknown {
  if (isDate(leaf)) return `~${leaf.getTime()}`;
  return typeof leaf === 'string' && leaf[0] === '~' ? `~${leaf}` : leaf;
}

function unpack(leaf: unknown): unknown {
  if (typeof leaf !== 'string' || leaf[0] !== '~') return leaf;
  return leaf[1] === '~' ? leaf.slice(1) : new FrozenDate(+leaf.slice(1));
}

/** Wraps remote sources so that the browser shows what the server rendered until it has an answer of its own. */
export function transferring(injector: Injector, name: string): <V>(source: Source<V>, subject: string) => Source<V> {
  const state = injector.get(TransferState);
  const key = makeStateKey<Transferred | undefined>(`neartime:${name}`);
  const onServer = injector.get(PLATFORM_ID) === 'server';

  function save(answer: Answer, subject: string): void {
    if (answer.status === 'loading' || answer.status === 'error') state.remove(key);
    else state.set(key, { subject, answer: mapLeaves({ ...answer, docs: undefined }, pack) });
  }

  /** It is taken once: a component that is made later must not start from an old answer. */
  function take(subject: string): Answer | undefined {
    const found = state.get(key, undefined);
    state.remove(key);
    if (found?.subject !== subject) return undefined;
    const answer = mapLeaves(found.answer, unpack) as Answer;
    const docs = answer.hits && Object.freeze(answer.hits.map(({ doc }) => doc));
    return Object.freeze({ ...answer, ...(docs && { docs }), status: 'stale' });
  }

  return <V>(source: Source<V>, subject: string) => {
    let standIn = onServer ? undefined : take(subject);
    return {
      ...source,
      read() {
        const answer = source.read() as Answer;
        if (onServer) save(answer, subject);
        if (answer.status !== 'loading') standIn = undefined;
        return (standIn ?? answer) as V;
      },
    };
  };
}
