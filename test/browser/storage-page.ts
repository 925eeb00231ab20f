// What a page of storage.test.ts can do, as the global `tab`.
import { openDB } from 'idb';
import { createStore } from 'neartime';
import { indexedDbStorage } from 'neartime/indexeddb';

const tab = {
  index: undefined as any,
  errors: [] as any[],
  /** How many bulks `write` has made, and how many it knows to be durable. */
  written: 0,
  durable: 0,
  writing: Promise.resolve(),
  stopped: false,

  async open() {
    tab.index = createStore({ storage: indexedDbStorage('app'), refreshInterval: '20ms' }).createIndex('docs');
    tab.index.on('error', (error: unknown) => tab.errors.push(error));
    await tab.index.ready;
  },

  /** Makes atomic bulks until it is stopped: two new documents, and two that every tab overwrites. */
  write(by: string, { bulks = 100_000, size = 100 } = {}) {
    const run = async () => {
      while (!tab.stopped && tab.written < bulks) {
        const n = ++tab.written;
        const ops = [`${by}-${n}-left`, `${by}-${n}-right`, 'shared'].map((id) => ({ put: { id, by, n } }));
        tab.index.bulk([...ops, { put: { id: 'heavy', by, n, text: 'x'.repeat(size) } }], { atomic: true });
        if (n % 3) await new Promise((resolve) => setTimeout(resolve));
        else await tab.index.flush().then(() => (tab.durable = n));
      }
      await tab.index.flush();
    };
    tab.writing = run();
  },

  stop() {
    tab.stopped = true;
    return tab.writing;
  },

  /** Tries to store bytes that cannot be compressed in another database. */
  async hasRoomFor(bytes: number) {
    const database = await openDB('other', 1, { upgrade: (it) => void it.createObjectStore('data') });
    const noise = new Uint8Array(bytes).map(() => Math.random() * 256);
    return database.put('data', noise, 1).then(() => true, () => false);
  },

  /** Keeps the largest number of characters that one task gives to IndexedDB. */
  countHandedOver() {
    const count = { largest: 0 };
    let inTask = 0;
    for (const method of ['add', 'put'] as const) {
      const original = IDBObjectStore.prototype[method];
      IDBObjectStore.prototype[method] = function (...args: [any, IDBValidKey?]) {
        count.largest = Math.max(count.largest, (inTask += String(args[0]).length));
        const request = original.apply(this, args);
        request.addEventListener('success', () => (inTask = 0));
        return request;
      };
    }
    return count;
  },

  /** What searches see, in order. */
  rows() {
    const { docs } = tab.index.search({ size: Infinity });
    return docs.map(({ id, by, n }: any) => ({ id, by, n, v: tab.index.entry(id)?.version }));
  },

  /** The keys and the text of what the database holds. */
  async stored() {
    const result = (request: IDBRequest) =>
      new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database: IDBDatabase = await result(indexedDB.open('app/docs'));
    const transaction = database.transaction(['log', 'points']);
    const [log, points] = ['log', 'points'].map((name) => transaction.objectStore(name));
    const [keys, ...values] = await Promise.all([log.getAllKeys(), log.getAll(), points.getAll()].map(result));
    database.close();
    return { keys, text: values.flat(2).join() };
  },
};

export type Tab = typeof tab;
Object.assign(globalThis, { tab });
