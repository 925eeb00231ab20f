import { Observable, type Subscriber } from 'rxjs';
import type { Random } from '../support/random.js';
import { httpError, offline } from './backend.js';

export interface Habits {
  /** Documents carry a version, and then changes may come out of order and twice. */
  versions: boolean;
  /** Replies carry the document. Without that the server keeps the client's ids. */
  replies: boolean;
}

interface Client {
  readonly frozen: boolean;
}

/** A server that honours `key`, behind a network that delays, reorders, repeats and loses. */
export class ModelServer {
  readonly docs = new Map<string, any>();
  /** How often each write, known by the field that only it sets, was applied. */
  readonly applied = new Map<string, number>();
  readonly refused = new Set<string>();
  /** The calls of `send` that are neither answered nor aborted. */
  readonly open = new Set<{ client: Client; write: any; signal: AbortSignal }>();
  faulty = true;
  #rev = 0;
  readonly #answers = new Map<string, { doc?: object; error?: Error }>();
  readonly #messages: { client?: Client; deliver(): void }[] = [];
  readonly #streams = new Set<{ client: Client; subscriber: Subscriber<unknown>; queue: object[] }>();

  constructor(readonly random: Random, readonly habits: Habits) {}

  store(id: string, doc: object | undefined) {
    const rev = ++this.#rev;
    if (doc) this.docs.set(id, { ...doc, id, rev });
    else this.docs.delete(id);
    const change = doc ? { put: this.docs.get(id) } : { delete: id, version: this.habits.versions ? rev : undefined };
    for (const { queue } of this.#streams) queue.push(change);
  }

  backendFor(client: Client) {
    return {
      version: this.habits.versions ? 'rev' : undefined,
      load: () => this.#call(client, () => [...this.docs.values()]),
      send: (write: any, { signal }: any) => {
        const call = { client, write, signal };
        this.open.add(call);
        signal.addEventListener('abort', () => this.open.delete(call));
        return this.#call(client, () => this.#answer(write), true).finally(() => this.open.delete(call));
      },
      changes: new Observable<any>((subscriber) => {
        const stream = { client, subscriber, queue: [] };
        this.#streams.add(stream);
        return () => this.#streams.delete(stream);
      }),
    };
  }

  /** Moves one message along, and returns whether there was any. */
  step(): boolean {
    const { random } = this;
    const messages = this.#messages.filter(({ client }) => !client?.frozen);
    const streams = [...this.#streams].filter(({ client, queue }) => !client.frozen && queue.length);
    if (!messages.length && !streams.length) return false;
    if (messages.length && (!streams.length || random.chance(0.5))) {
      this.#messages.splice(this.#messages.indexOf(random.pick(messages)), 1)[0].deliver();
      return true;
    }
    const { subscriber, queue } = random.pick(streams);
    const shuffles = this.habits.versions;
    const at = shuffles ? random.integer(0, queue.length - 1) : 0;
    if (this.#fails(0.04)) subscriber.error(offline());
    else subscriber.next(shuffles && this.#fails(0.15) ? queue[at] : queue.splice(at, 1)[0]);
    return true;
  }

  #fails(probability: number) {
    return this.faulty && this.random.chance(probability);
  }

  #call(client: Client, handle: () => unknown, repeats = false): Promise<any> {
    return new Promise((resolve, reject) => {
      const reply = (deliver: () => void) => this.#messages.push({ client, deliver });
      const arrive = () => {
        if (this.#fails(0.15)) return reply(() => reject(this.random.pick([offline(), httpError(503)])));
        if (repeats && this.#fails(0.1)) this.#messages.push({ deliver: arrive });
        const outcome = handle();
        if (this.#fails(0.2)) reply(() => reject(offline()));
        else reply(() => (outcome instanceof Error ? reject(outcome) : resolve(outcome)));
      };
      this.#messages.push({ deliver: arrive });
    });
  }

  #answer(write: any) {
    if (!this.#answers.has(write.key)) this.#answers.set(write.key, this.#apply(write));
    const { doc, error } = this.#answers.get(write.key)!;
    return error ?? (this.habits.replies ? doc : undefined);
  }

  #apply({ type, id, changes }: any) {
    const marks = Object.keys(changes).filter((field) => /^w\d+$/.test(field) && changes[field]);
    const mark = marks.at(-1);
    const exists = this.docs.has(id);
    const status = this.#fails(0.12) ? 403 : type === 'create' ? exists && 409 : !exists && 404;
    if (status && mark) this.refused.add(mark);
    if (status) return { error: httpError(status) };
    if (mark) this.applied.set(mark, (this.applied.get(mark) ?? 0) + 1);
    const given = this.habits.replies && id.startsWith('tmp') && type === 'create' ? `s${this.#rev}` : id;
    this.store(given, type === 'delete' ? undefined : { ...this.docs.get(id), ...changes });
    return { doc: this.docs.get(given) };
  }
}
