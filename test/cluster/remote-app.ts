// The client's side of the fault tests. It runs in Node and in a page alike.
import { createStore } from 'neartime';
import { connect, type RemoteIndex } from 'neartime/remote';
import { record } from '../support/observe.js';
import { Random } from '../support/random.js';

export type Fate = 'acknowledged' | 'unknown' | 'refused';

export const SHARED = 400;
export const EVERYTHING = { sort: ['rank', 'id'], size: 2000, aggs: { sum: { sum: { field: 'n' } } } };
const OWN = 600;
const BURSTS = 25;

const increment = (draft: any) => void draft.n++;

/**
 * Two clients append to the same logs and add to the same counters, where equal writes race. Each also puts, updates
 * and deletes documents of its own, whose every version can be predicted.
 */
class Workload {
  readonly writes: { id: string; kind: string; token: number; fate?: Fate }[] = [];
  readonly own = new Map<string, { doc: any; writes: number; createdIn: number }>();
  readonly lists;
  readonly #random: Random;

  constructor(readonly clients: RemoteIndex<any>[], seed: number) {
    this.#random = new Random(seed);
    this.lists = clients.map((each) => record(each.search$(EVERYTHING as object)));
  }

  search(by: number) {
    return this.clients[by].search(EVERYTHING as object);
  }

  /** Resolves when every write of the round has ended. */
  async round(round: number, count: number) {
    const fates = [];
    for (let burst = 0; burst < BURSTS; burst++) {
      for (let i = 0; i < count / BURSTS; i++) {
        const token = this.writes.length;
        const [id, kind, call] = this.#write(round, token);
        const write = (this.writes[token] = { id, kind, token });
        const fate = call.then(() => 'acknowledged', (error) => error.outcome ?? 'refused');
        fates.push(fate.then((fate) => Object.assign(write, { fate })));
      }
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    await Promise.all(fates);
  }

  #write(round: number, token: number): [id: string, kind: string, call: Promise<unknown>] {
    const random = this.#random;
    const remote = this.clients[token % 2];
    if (random.chance(0.4)) {
      const id = `shared${random.integer(0, SHARED - 1)}`;
      if (random.chance(0.5)) return [id, 'add', remote.update(id, increment)];
      return [id, 'append', remote.update(id, (draft: any) => void draft.log.push(token))];
    }
    const id = `own${token % 2}-${random.integer(1, OWN)}`;
    const state = this.own.get(id) ?? { doc: undefined, writes: 0, createdIn: round };
    this.own.set(id, state);
    state.writes++;
    // The server has no guard against a create that arrives after the document's delete; docs/clusters.md says so.
    if (state.doc && state.createdIn < round && random.chance(0.3)) {
      state.doc = undefined;
      return [id, 'own', remote.delete(id)];
    }
    if (state.doc && random.chance(0.6)) {
      state.doc = { ...state.doc, n: state.doc.n + 1 };
      return [id, 'own', remote.update(id, increment)];
    }
    if (!state.doc) state.createdIn = round;
    state.doc = { id, rank: random.integer(0, 1000), n: token };
    return [id, 'own', remote.put(state.doc)];
  }
}

export class RemoteApp {
  readonly store = createStore({ refreshInterval: 20 });
  readonly remote: RemoteIndex<any>;
  workload!: Workload;

  constructor(readonly url: string, readonly index: string) {
    this.remote = this.connect();
  }

  connect(options = {}) {
    return connect<any>(this.store, { url: this.url, index: this.index, ...options });
  }

  startWorkload(seed: number) {
    this.workload = new Workload([this.connect({ retries: 20 }), this.connect({ retries: 20 })], seed);
  }
}
