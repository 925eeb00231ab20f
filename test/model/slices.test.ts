// Everything that can happen in the middle of sliced work, checked against the plain model.
import fc from 'fast-check';
import { createStore } from 'neartime';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { record } from '../support/observe.js';
import { Random } from '../support/random.js';
import { makeSlicesShort, nextSlice } from '../support/slices.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { plainSearch } from './plain-search.js';
import { expectNoRepeat, expectSame, outline } from './reads.js';

const IDS = 2500;
const WORDS = ['red', 'green', 'blue', 'fox', 'owl'];
const byN = [{ n: { order: 'desc' } }];

const PLAIN = [
  { sort: byN, size: 20 },
  { query: { term: { tag: 't1' } }, sort: [{ tag: { order: 'asc' } }, ...byN], size: 5 },
  { query: { range: { n: { lt: 100 } } }, sort: byN, size: Infinity },
  { query: { match: { text: 'fox' } }, sort: byN, aggs: { tags: { terms: { field: 'tag', size: 9 } } } },
  { sort: [{ text: { order: 'asc' } }], from: 1200, size: 15, aggs: { most: { max: { field: 'n' } } } },
];
const SCORED = [
  { query: { match: { text: 'red owl' } } },
  { query: { match: { text: 'fox' } }, sort: ['_score', { n: 'desc' }], aggs: { total: { sum: { field: 'n' } } } },
  { query: { match: { text: { query: 'blu', fuzziness: 1 } } }, size: 3 },
];
const REQUESTS: any[] = [...PLAIN, ...SCORED];

const pick = fc.nat(REQUESTS.length - 1);
const steps = fc.array(
  fc.oneof(
    {
      weight: 6,
      arbitrary: fc.record({
        do: fc.constant('write'),
        count: fc.constantFrom(10, 60, 700, 1500),
        kind: fc.constantFrom('mixed', 'mixed', 'numbers only'),
      }),
    },
    { weight: 6, arbitrary: fc.record({ do: fc.constant('slices'), count: fc.constantFrom(1, 2, 5, 60) }) },
    { weight: 3, arbitrary: fc.record({ do: fc.constantFrom('tick', 'refresh') }) },
    { weight: 5, arbitrary: fc.record({ do: fc.constantFrom('read', 'subscribe', 'realtime', 'prepare'), pick }) },
    { weight: 2, arbitrary: fc.record({ do: fc.constantFrom('merge', 'snapshot', 'unsubscribe', 'clear') }) },
  ),
  { minLength: 25, maxLength: 25 },
);

class Run {
  clock = new VirtualClock();
  index = createStore({ scheduler: this.clock }).createIndex<any>('things');
  latest = new Map();
  published = new Map();
  lives = [];
  snapshots = [];
  prepared = [];
  places = 0;

  constructor(readonly random: Random) {
    for (let id = 0; id < IDS; id++) this.put(this.doc(id));
    this.refresh();
    for (const at of [0, 2, 4, 5, 6]) this.subscribe({ pick: at });
  }

  doc(id) {
    const { random } = this;
    const text = random.list(1, 4, () => random.pick(WORDS)).join(' ');
    return { id: `${id}`, n: random.integer(0, 999), tag: `t${random.integer(0, 5)}`, text };
  }

  put(doc) {
    this.index.put(doc);
    this.latest.set(doc.id, { id: doc.id, doc, place: this.latest.get(doc.id)?.place ?? this.places++ });
  }

  check(result, request, entries) {
    if (PLAIN.includes(request)) return expectSame(outline(result, request), plainSearch(entries, request), request);
    const fresh = createStore().createIndex('fresh', { refreshInterval: -1 });
    fresh.bulk([...entries.values()].map(({ doc }) => ({ put: doc })), { refresh: true });
    const { hits, total, aggregations } = fresh.search(request);
    expectSame([result.hits, result.total, result.aggregations], [hits, total, aggregations], request);
  }

  write({ count, kind }) {
    for (let i = 0; i < count; i++) {
      const doc = this.doc(this.random.integer(0, IDS + 200));
      const old = this.latest.get(doc.id)?.doc;
      if (kind !== 'mixed') {
        if (old) this.put({ ...old, n: doc.n });
      } else if (this.random.chance(0.8)) this.put(doc);
      else if (this.latest.delete(doc.id)) this.index.delete(doc.id);
    }
  }

  async slices({ count }) {
    for (let i = 0; i < count; i++) await nextSlice();
  }

  publish(action) {
    const heard = this.lives.map(({ log }) => log.values.length);
    action();
    this.published = new Map(this.latest);
    this.lives.forEach((live, at) => {
      const { log, request } = live;
      expect(log.values.length - heard[at]).toBeLessThanOrEqual(1);
      if (log.values.length > heard[at]) expectNoRepeat(log.values.slice(-2), request);
      if (PLAIN.includes(request)) this.check(log.last, request, this.published);
      else expectSame(log.last, this.index.search(request), request);
      live.heard = log.values.length;
    });
  }

  tick() {
    this.publish(() => this.clock.advance(1000));
  }

  refresh() {
    this.publish(() => this.index.refresh());
  }

  clear() {
    this.latest.clear();
    this.snapshots = [];
    this.publish(() => this.index.clear());
    this.write({ count: IDS, kind: 'mixed' });
  }

  read({ pick }) {
    this.check(this.index.search(REQUESTS[pick]), REQUESTS[pick], this.published);
    for (let id = pick; id < IDS; id += 37) {
      expectSame(this.index.get(id, { realtime: false }), this.published.get(`${id}`)?.doc, id);
      expectSame(this.index.get(id), this.latest.get(`${id}`)?.doc, id);
    }
  }

  realtime({ pick }) {
    this.check(this.index.search(REQUESTS[pick], { realtime: true }), REQUESTS[pick], this.latest);
  }

  subscribe({ pick }) {
    const log = record(this.index.search$(REQUESTS[pick]));
    this.check(log.last, REQUESTS[pick], this.published);
    this.lives.push({ log, request: REQUESTS[pick], heard: 1 });
  }

  unsubscribe() {
    this.lives.shift()?.log.stop();
  }

  prepare({ pick }) {
    this.prepared.push(this.index.prepare(REQUESTS[pick]));
  }

  merge() {
    this.index.merge();
    expect(this.index.stats().docs).toEqual({ count: this.published.size, deleted: 0 });
  }

  snapshot() {
    this.snapshots.push([this.index.snapshot(), this.published]);
  }
}

beforeEach(makeSlicesShort);
afterEach(() => vi.restoreAllMocks());

test('no read sees staged work, and a refresh publishes all of it', async () => {
  const property = fc.asyncProperty(fc.nat(), steps, async (seed, list) => {
    const run = new Run(new Random(seed));
    for (const step of list) {
      await run[step.do](step);
      for (const { log, heard } of run.lives) expect([log.values.length, log.error]).toEqual([heard, undefined]);
      expect(run.index.stats().docs.count).toBe(run.published.size);
    }
    run.tick();
    for (const [snapshot, entries] of run.snapshots) run.check(snapshot.search(PLAIN[3]), PLAIN[3], entries);
    await Promise.all(run.prepared);
    await run.index.close();
  });
  const numRuns = import.meta.env.MODE === 'full' ? 80 : 8;
  await fc.assert(property, { seed: Number(process.env.MODEL_SEED ?? 1), numRuns, endOnFailure: true });
}, 600_000);
