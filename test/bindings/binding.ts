import { defer, finalize } from 'rxjs';
import { createStore, type IndexOptions } from 'neartime';
import { vi } from 'vitest';
import { VirtualClock } from '../support/virtual-clock.js';

/** With the key `id` a view shows a document, with `status` that of a synced index, and otherwise a search. */
export interface Props {
  index: any;
  request?: any;
  id?: any;
  status?: true;
}

/** A mounted component. */
export interface View {
  /** What each of its renders was given. */
  renders: any[];
  /** What reached the framework's error handling. */
  errors: any[];
  /** What the DOM shows. */
  text(): string;
  update(props: Props): Promise<void>;
  unmount(): Promise<void>;
}

/** What the behaviour suites need of a framework. */
export interface Binding {
  mount(props: Props): Promise<View>;
  /** Runs `action`, and waits for the renders that the framework schedules by itself. */
  act(action: () => unknown): Promise<void>;
  /** Renders whatever is due, before returning. */
  renderNow(): void;
}

/** The text of a status, or of a result or a document, local or remote. */
export function textOf(value: any): string {
  if (value?.state) return `${value.state}:${value.pending}`;
  const docs = value?.docs ?? [value?.status ? value.doc : value];
  const titles = docs.map((doc: any) => doc?.title ?? 'none').join();
  return value?.status ? `${value.status}:${titles}` : titles;
}

export const TODOS = ['a', 'b', 'c'].map((id) => ({ id, title: id, done: id === 'c' }));
export const OPEN = { query: { term: { done: false } }, sort: ['title'] };

/** An index of `TODOS` that counts the subscriptions to its streams. */
export function setUp(options?: IndexOptions<any>) {
  const clock = new VirtualClock();
  const store = createStore({ scheduler: clock });
  const index = store.createIndex<any>('todos', options);
  index.bulk(TODOS.map((put) => ({ put })), { refresh: true });

  const subscriptions = { begun: 0, open: 0 };
  for (const method of ['search$', 'get$'] as const) {
    const original = index[method];
    vi.spyOn(index, method).mockImplementation((subject: any) => {
      const stream: any = original(subject);
      return defer(() => {
        subscriptions.begun++;
        subscriptions.open++;
        return stream.pipe(finalize(() => subscriptions.open--));
      }) as any;
    });
  }
  return { clock, store, index, subscriptions, tick: () => clock.advance(1000) };
}
