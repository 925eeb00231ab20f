import { createStore } from 'neartime';
import { sync } from 'neartime/sync';
import { Observable, type Subscriber } from 'rxjs';
import { onTestFinished } from 'vitest';
import { settle, VirtualClock } from '../support/virtual-clock.js';

export const offline = () => new TypeError('Failed to fetch');
export const httpError = (status: number) => Object.assign(new Error(`HTTP ${status}`), { status });

/** A call of `load` or `send` that the test answers when it likes. */
function heldCall(signal: AbortSignal) {
  let resolve!: (value?: unknown) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<any>((...settlers) => ([resolve, reject] = settlers));
  return {
    signal,
    promise,
    answer: (value?: unknown) => (resolve(value), settle()),
    fail: (error: unknown) => (reject(error), settle()),
  };
}

export type HeldCall = ReturnType<typeof heldCall>;

/** A synced index called `issues`, whose backend does nothing until the test says so. */
export function open(options: any = {}, { clock = new VirtualClock(), storage = undefined as any } = {}) {
  const store = createStore({ scheduler: clock, storage });
  const loads: HeldCall[] = [];
  const sends: (HeldCall & { write: any })[] = [];
  const stream = { subscriptions: 0, subscriber: undefined as Subscriber<any> | undefined };
  const issues = sync<any>(store, 'issues', {
    load: ({ signal }) => loads[loads.push(heldCall(signal)) - 1].promise,
    send: (write, { signal }) => sends[sends.push({ ...heldCall(signal), write }) - 1].promise,
    changes: new Observable((subscriber) => {
      stream.subscriptions++;
      stream.subscriber = subscriber;
    }),
    ...options,
  });
  const errors: any[] = [];
  issues.on('error', (error) => errors.push(error));
  onTestFinished(() => store.close().catch(() => {}));
  return {
    clock,
    store,
    issues,
    loads,
    sends,
    errors,
    stream,
    emit: (change: unknown) => stream.subscriber!.next(change),
    /** The documents that a search would list after a refresh. */
    listed: (): any[] => [...issues.search({ size: Infinity }, { realtime: true }).docs],
  };
}

/** The same, after a first load of `docs`. */
export async function opened(docs: any[], options: any = {}, place?: Parameters<typeof open>[1]) {
  const parts = open(options, place);
  await parts.loads[0].answer(docs);
  await until(() => parts.issues.status.state === 'fresh');
  return parts;
}

/** Lets storage and messages between tabs run until a condition holds. The store's clock stands still. */
export async function until(condition: () => unknown) {
  const deadline = Date.now() + 30_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Still false: ${condition}`);
    await settle();
  }
}
