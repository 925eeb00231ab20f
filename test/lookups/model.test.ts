// Three indices change and refresh independently. Joined searches must equal those of a plain index that holds the
// same documents with their lookups copied in.
import fc from 'fast-check';
import { createStore } from 'neartime';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { expectSame } from '../model/reads.js';
import { record } from '../support/observe.js';
import { Random } from '../support/random.js';
import { makeSlicesShort, nextSlice } from '../support/slices.js';
import { VirtualClock } from '../support/virtual-clock.js';

const NAMES = ['users', 'comments', 'issues'];
const WORDS = ['crash', 'slow', 'typo', 'login'];

const REQUESTS: any[] = [
  { sort: ['n'] },
  { sort: ['assignee.name', { n: 'desc' }], size: 8 },
  { query: { match: { 'comments.text': 'crash login' } }, size: 6 },
  { query: { term: { 'watchers.team': 't1' } }, aggs: { names: { terms: { field: 'assignee.name' } } } },
  { query: { bool: { must_not: { exists: { field: 'assignee' } } } }, size: Infinity },
  { query: { range: { 'parent.n': { gte: 5 } } }, aggs: { votes: { sum: { field: 'comments.votes' } } } },
  { sort: [{ 'assignee.age': 'desc' }], query: { match: { 'comments.text': 'slow' } } },
];

const pick = fc.nat(REQUESTS.length - 1);
const name = fc.constantFrom(...NAMES);
const steps = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: fc.record({ do: fc.constant('write'), name, count: fc.constantFrom(1, 1, 4, 30, 900) }) },
    { weight: 5, arbitrary: fc.record({ do: fc.constantFrom('refresh', 'refresh', 'tick', 'refreshAll'), name }) },
    { weight: 5, arbitrary: fc.record({ do: fc.constantFrom('read', 'realtime', 'subscribe', 'prepare'), pick }) },
    { weight: 3, arbitrary: fc.record({ do: fc.constantFrom('slices', 'slices', 'snapshot', 'merge'), name }) },
    { weight: 1, arbitrary: fc.record({ do: fc.constantFrom('clear', 'slices'), name }) },
  ),
  { minLength: 40, maxLength: 40 },
);

function lookupsOf(issue, { users, comments, issues }) {
  return {
    assignee: users.get(`${issue.assigneeId}`),
    watchers: issue.watcherIds.map((id) => users.get(`${id}`)).filter(Boolean),
    comments: [...comments.values()].filter(({ issueId }) => issueId === issue.id),
    parent: issues.get(`${issue.parentId}`),
  };
}

function expectResult(result, request, state) {
  const plain = createStore().createIndex('plain', { refreshInterval: -1 });
  const docs = [...state.issues.values()].map((issue) => ({ ...issue, ...lookupsOf(issue, state) }));
  plain.bulk(docs.map((put) => ({ put })), { refresh: true });
  const { hits, total, aggregations } = plain.search(request);
  const expected = hits.map((hit) => {
    const doc = state.issues.get(hit.id);
    return { ...hit, doc, lookups: lookupsOf(doc, state) };
  });
  expectSame([result.hits, result.total, result.aggregations], [expected, total, aggregations], request);
}

class Run {
  clock = new VirtualClock();
  store = createStore({ scheduler: this.clock });
  indices: any = {};
  latest: any = { users: new Map(), comments: new Map(), issues: new Map() };
  published: any = { users: new Map(), comments: new Map(), issues: new Map() };
  lives = [];
  snapshots = [];
  prepared = [];

  constructor(readonly random: Random) {
    const { store, indices } = this;
    indices.users = store.createIndex('users', { lookups: { issues: { index: 'issues', by: 'assigneeId' } } });
    indices.issues = store.createIndex('issues', {
      lookups: {
        assignee: { index: indices.users, field: 'assigneeId' },
        watchers: { index: 'users', field: 'watcherIds' },
        comments: { index: 'comments', by: 'issueId' },
        parent: { index: 'issues', field: 'parentId' },
      },
    });
    indices.comments = store.createIndex('comments');
    for (const name of NAMES) this.write({ name, count: 60 });
    this.refreshAll();
    this.subscribe({ pick: 0 });
  }

  /** Half of the updates change only a field that no request reads. */
  doc(name, id) {
    const { random } = this;
    const old = this.latest[name].get(`${id}`);
    if (old && random.chance(0.5)) return { ...old, [random.pick(['seen', 'age', 'votes'])]: random.integer(0, 99) };
    const user = () => random.integer(0, 9);
    if (name === 'users') return { id, name: random.pick(WORDS), team: `t${random.integer(0, 2)}`, age: user() };
    if (name === 'comments') {
      return { id, issueId: random.integer(0, 32), text: random.list(1, 3, () => random.pick(WORDS)).join(' ') };
    }
    const assigneeId = random.chance(0.8) ? user() : null;
    return { id, n: user(), assigneeId, watcherIds: random.list(0, 3, user), parentId: random.integer(0, 40) };
  }

  write({ name, count }) {
    const most = { users: 8, issues: 30, comments: count > 100 ? 1500 : 60 }[name];
    for (let i = 0; i < count; i++) {
      const id = this.random.integer(0, most);
      if (this.random.chance(0.15)) {
        this.latest[name].delete(`${id}`);
        this.indices[name].delete(id);
      } else {
        this.latest[name].set(`${id}`, this.doc(name, id));
        this.indices[name].put(this.latest[name].get(`${id}`));
      }
    }
  }

  publish(names, action) {
    for (const name of names) this.published = { ...this.published, [name]: new Map(this.latest[name]) };
    action();
    for (const live of this.lives) {
      expect(live.log.values.length - live.heard).toBeLessThanOrEqual(1);
      live.heard = live.log.values.length;
      expectResult(live.log.last, live.request, this.published);
    }
    for (const { doc, lookups } of this.indices.users.search().hits) {
      const assigned = [...this.published.issues.values()].filter(({ assigneeId }) => assigneeId === doc.id);
      expectSame(lookups.issues, assigned, doc);
    }
  }

  refresh({ name }) {
    this.publish([name], () => this.indices[name].refresh());
  }

  tick() {
    this.publish(NAMES, () => this.clock.advance(1000));
  }

  refreshAll() {
    this.publish(NAMES, () => this.store.refresh());
  }

  clear({ name }) {
    this.latest[name].clear();
    if (name === 'issues') this.snapshots = [];
    this.publish([name], () => this.indices[name].clear());
  }

  read({ pick }) {
    expectResult(this.indices.issues.search(REQUESTS[pick]), REQUESTS[pick], this.published);
  }

  realtime({ pick }) {
    expectResult(this.indices.issues.search(REQUESTS[pick], { realtime: true }), REQUESTS[pick], this.latest);
  }

  subscribe({ pick }) {
    const log = record(this.indices.issues.search$(REQUESTS[pick]));
    expectResult(log.last, REQUESTS[pick], this.published);
    this.lives.push({ log, request: REQUESTS[pick], heard: 1 });
  }

  prepare({ pick }) {
    this.prepared.push(this.indices.issues.prepare(REQUESTS[pick]), this.indices.users.prepare());
  }

  async slices() {
    for (let i = this.random.integer(1, 6); i--; ) await nextSlice();
  }

  merge({ name }) {
    this.indices[name].merge();
  }

  snapshot() {
    this.snapshots.push([this.indices.issues.snapshot(), this.published]);
  }
}

beforeEach(makeSlicesShort);
afterEach(() => vi.restoreAllMocks());

test('joined searches, live, realtime and in snapshots, agree with documents that have their lookups copied in', () => {
  const property = fc.asyncProperty(fc.nat(), steps, async (seed, list) => {
    const run = new Run(new Random(seed));
    for (const step of list) {
      await run[step.do](step);
      for (const { log, heard } of run.lives) expect([log.values.length, log.error]).toEqual([heard, undefined]);
    }
    run.tick();
    for (const [snapshot, state] of run.snapshots) {
      for (const request of REQUESTS) expectResult(snapshot.search(request), request, state);
    }
    await Promise.all(run.prepared);
    await run.store.close();
  });
  const numRuns = import.meta.env.MODE === 'full' ? 200 : 12;
  return fc.assert(property, { seed: Number(process.env.MODEL_SEED ?? 1), numRuns, endOnFailure: true });
}, 600_000);
