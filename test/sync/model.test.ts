import { createStore } from 'neartime';
import { sync } from 'neartime/sync';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { settle } from '../support/virtual-clock.js';
import { browserTabs } from './browser-tabs.js';
import { type Habits, ModelServer } from './model-server.js';

const FULL = import.meta.env.MODE === 'full';
/** To run one history: SEED=17 npx vitest run test/sync/model.test.ts */
const ONLY = process.env.SEED;

const byId = (docs: Iterable<any>) => Object.fromEntries([...docs].map((doc) => [doc.id, doc]));

/** Two clients and a server. With `stored`, each has a storage and restarts, and the first has two tabs. */
async function runHistory(browser: ReturnType<typeof browserTabs>, seed: number, habits: Habits, stored: boolean) {
  const random = new Random(seed);
  const server = new ModelServer(random, habits);
  const idle = stored ? browser.idle : settle;
  const outcomes = new Map<string, string>();
  const faults: unknown[] = [];
  /** Writes that were not sent, because the server refused to create their document. */
  let dropped = 0;
  for (const id of ['a', 'b', 'c']) server.store(id, { n: 0, name: id });

  async function start(storage: any) {
    const tab = browser.newTab();
    const store = createStore({ storage, scheduler: tab.clock });
    const index = sync<any>(store, 'docs', server.backendFor(tab));
    index.on('error', (error: any) => {
      if (error.code === 'document_missing') dropped++;
      else if (!error.status && error.message !== 'Failed to fetch') faults.push(error);
    });
    await idle();
    /** `own` has the id of each write that this tab made and that is still pending, by its mark. */
    return { tab, storage, index, own: new Map<string, string>(), created: new Set<string>() };
  }
  const [first, second] = stored ? [browser.newStorage(), browser.newStorage()] : [];
  const clients = [await start(first), await start(second), ...(stored ? [await start(first)] : [])];
  const docsOf = ({ index }: (typeof clients)[0]) => index.search({ size: Infinity }, { realtime: true }).docs;

  function write(client: (typeof clients)[0]) {
    const { index, own } = client;
    const mark = `w${outcomes.size}`;
    const { id } = random.pick([...docsOf(client), { id: undefined }]);
    if (id && random.chance(0.15)) return void index.delete(id);
    const newId = random.chance(0.3) ? random.pick(['a', 'b', 'c'].filter((each) => !index.get(each))) : undefined;
    const creates = !id || random.chance(0.15);
    const target = creates ? (newId ?? `tmp${outcomes.size}`) : random.chance(0.5) ? index.keyOf(id) : id;
    const fields = { n: random.integer(0, 2), [mark]: true };
    const written = creates ? index.create({ id: target, name: mark, ...fields }) : index.update(target, fields);
    if (creates) client.created.add(mark);
    outcomes.set(mark, 'pending');
    own.set(mark, target);
    written
      .then(() => 'acknowledged', (error) => (error.code === 'closed' ? 'pending' : 'refused'))
      .then((outcome) => (outcomes.set(mark, outcome), own.delete(mark)));
  }

  function checkNow() {
    for (const client of clients.filter(({ tab }) => !tab.frozen)) {
      const docs = docsOf(client);
      for (const name of client.created) expect(docs.filter((doc) => doc.name === name).length, name).toBeLessThan(2);
      const [mark, id] = [...client.own].at(-1) ?? [];
      const doc = id && client.index.get(id);
      // Another write may have deleted the document, or made a new one under its id.
      if (doc && !['a', 'b', 'c'].includes(doc.id)) expect(doc, 'a pending write shows').toHaveProperty(mark!);
      const sending = [...server.open].filter((call) => call.client === client.tab).map(({ write }) => write.id);
      expect(new Set(sending).size, 'one write to an id at a time').toBe(sending.length);
    }
    const keys = [...server.open].filter(({ client }) => !client.frozen).map(({ write }) => write.key);
    expect(new Set(keys).size, 'one tab at a time sends a write').toBe(keys.length);
  }

  for (let step = 0; step < (stored ? 90 : 150); step++) {
    const position = random.integer(0, clients.length - 1);
    const client = clients[position];
    const choice = random.next();
    if (client.tab.frozen && choice < 0.2) await browser.wake(client.tab);
    else if (client.tab.frozen || choice > 0.4) server.step();
    else if (choice > 0.2) write(client);
    else if (choice > 0.17) client.index.invalidate();
    else if (choice > 0.06 || !stored) await browser.pass(random.pick([100, 1000, 3000]));
    else {
      if (choice < 0.02) await client.index.close();
      client.tab.frozen = true;
      if (choice < 0.04) clients[position] = await start(client.storage);
    }
    await idle();
    checkNow();
  }

  server.faulty = false;
  for (const { tab } of clients) await browser.wake(tab);
  for (let quiet = 0; quiet < 8; quiet++) {
    while (server.step()) {
      quiet = 0;
      await idle();
    }
    await browser.pass(1000);
  }
  for (const client of clients) {
    expect(client.index.status).toEqual({ state: 'fresh', error: undefined, pending: 0 });
    expect(byId(docsOf(client))).toEqual(byId(server.docs.values()));
    expect([...client.own]).toEqual([]);
    await client.index.close();
    client.tab.frozen = true;
  }
  for (const [mark, outcome] of outcomes) {
    const count = server.applied.get(mark) ?? 0;
    if (outcome === 'pending') expect(count, mark).toBeLessThan(2);
    else expect(count, `${mark} was ${outcome}`).toBe(outcome === 'acknowledged' ? 1 : 0);
  }
  const unsent = [...outcomes.keys()].filter((mark) => !server.applied.has(mark) && !server.refused.has(mark));
  expect(unsent.length, 'every write reaches the server, through restarts too').toBeLessThanOrEqual(dropped);
  expect(faults).toEqual([]);
  return outcomes;
}

const HABITS = [true, false].flatMap((versions) => [true, false].map((replies) => ({ versions, replies })));

test.each(HABITS.flatMap((habits) => [false, true].map((stored) => ({ ...habits, stored }))))(
  'no write is lost or doubled, and clients end on the server’s state: %o',
  async ({ stored, ...habits }) => {
    const browser = browserTabs();
    const runs = (stored ? 2 : 10) * (FULL ? 15 : 1);
    const seen = new Set<string>();
    for (const seed of ONLY ? [+ONLY] : Array(runs).keys()) {
      const outcomes = await runHistory(browser, seed, habits, stored).catch((error) => {
        throw Object.assign(error, { message: `seed ${seed}: ${error.message}` });
      });
      for (const outcome of outcomes.values()) seen.add(outcome);
    }
    expect([...seen]).toEqual(expect.arrayContaining(['acknowledged', 'refused']));
  },
);
