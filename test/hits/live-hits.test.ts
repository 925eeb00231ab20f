import { isDeepStrictEqual } from 'node:util';
import { createStore } from 'neartime';
import { expect, test } from 'vitest';
import { record } from '../support/observe.js';
import { Random } from '../support/random.js';
import { shopRequest, TOPIC_NAMES } from '../support/searches/shop-requests.js';
import { shop, SHOP_MAPPINGS } from '../support/searches/shops.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { QUESTIONS } from './plain-answers.js';

const SEEDS = import.meta.env.MODE === 'full' ? 60 : 4;
const REFRESHES = 15;

const createShops = () =>
  createStore({ scheduler: new VirtualClock() }).createIndex<any>('shops', { mappings: SHOP_MAPPINGS });

test.each([...Array(SEEDS).keys()])('live results equal fresh and plain ones, seed %i', (seed) => {
  const random = new Random(seed);
  const index = createShops();
  const docs = new Map<string, any>();

  function write() {
    const id = `s${random.integer(0, 40)}`;
    const fresh = shop(random, id);
    const key = random.pick(Object.keys(fresh));
    if (random.chance(0.15)) {
      docs.delete(id);
      index.delete(id);
    } else if (docs.has(id) && random.chance(0.7)) {
      docs.set(id, { ...docs.get(id), [key]: fresh[key] });
      index.update(id, (doc) => void (doc[key] = fresh[key]));
    } else {
      docs.set(id, fresh);
      index.put(fresh);
    }
  }

  for (let i = 0; i < 40; i++) write();
  index.refresh();
  const questions = Object.values(QUESTIONS).map((make) => make(random));
  const generated = TOPIC_NAMES.flatMap((topic) => [0, 1, 2].map((at) => shopRequest(topic, 3 * seed + at)));
  const requests = [...questions.map(({ request }) => request), ...generated];
  const lives = requests.map((request) => record(index.search$(request)));

  for (let step = 0; step < REFRESHES; step++) {
    const before = lives.map(({ last }) => last);
    random.list(1, 4, write);
    index.refresh();
    if (random.chance(0.2)) index.merge();
    for (const [at, request] of requests.entries()) {
      const { last, error } = lives[at];
      expect(error).toBeUndefined();
      const fresh = index.search(request);
      if (!isDeepStrictEqual(last, fresh)) expect(last, JSON.stringify(request)).toStrictEqual(fresh);
      // A document that was replaced by an equal one is a new document, so only projections must stay silent.
      const projects = last.docs.length > 0 && last.docs[0] !== index.get(last.hits[0].id);
      if (projects && last !== before[at]) expect(last).not.toEqual(before[at]);
    }
    for (const [at, { request, shown, expected }] of questions.entries()) {
      expect(shown(lives[at].last), JSON.stringify(request)).toEqual(expected([...docs.values()]));
    }
  }
  expect(lives.filter(({ values }) => values.length > 1).length).toBeGreaterThan(requests.length / 2);
});
