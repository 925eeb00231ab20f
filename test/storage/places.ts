import 'fake-indexeddb/auto';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { openDB } from 'idb';
import { createStore, type IndexOptions } from 'neartime';
import { indexedDbStorage } from 'neartime/indexeddb';
import { fileStorage } from 'neartime/node';
import { onTestFinished, vi } from 'vitest';
import { VirtualClock } from '../support/virtual-clock.js';

export const START = Date.UTC(2025, 0, 1);

/** Stores on one storage and one clock, all with an index called `docs`. They are closed when the test ends. */
function placeOn(storage: ReturnType<typeof fileStorage>) {
  const clock = new VirtualClock(START);
  /** A new store whose index is still loading. */
  function start(options?: IndexOptions<any>, name = 'docs') {
    const store = createStore({ storage, scheduler: clock });
    const index = store.createIndex<any>(name, options);
    const errors: any[] = [];
    index.on('error', (error) => errors.push(error));
    onTestFinished(() => store.close().catch(() => {}));
    return Object.assign(index, { errors });
  }
  return {
    storage,
    clock,
    start,
    async open(options?: IndexOptions<any>, name?: string) {
      const index = start(options, name);
      await index.ready;
      return index;
    },
  };
}

export function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'neartime-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Bundles a program of this folder with its own copy of the library, and returns the bundle's path. */
export async function bundle(program: string) {
  const outfile = join(temporaryDirectory(), 'program.mjs');
  const entry = fileURLToPath(new URL(program, import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, format: 'esm', platform: 'node' });
  return outfile;
}

export async function fileHandlePrototype() {
  const handle = await open(process.execPath);
  await handle.close();
  return Object.getPrototypeOf(handle);
}

/** Returns the function that undoes the spy, which also happens when the test ends. */
function undoing(spy: { mockRestore(): void }) {
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}

export function filePlace(directory = temporaryDirectory()) {
  return {
    ...placeOn(fileStorage(directory)),
    directory,
    file: join(directory, 'docs.neartime'),
    size: async () => readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0),
    /** A full disk takes the first bytes of a write, and then refuses. */
    async fill(_name?: string) {
      const prototype = await fileHandlePrototype();
      const { write } = prototype;
      const refuse = async function (this: unknown, bytes: Buffer, at: number, length: number, position: number) {
        await write.call(this, bytes, at, length >> 1, position);
        throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
      };
      return undoing(vi.spyOn(prototype, 'write').mockImplementation(refuse as any));
    },
  };
}

let databases = 0;

export function databasePlace() {
  const name = `test-${databases++}`;
  const database = `${name}/docs`;
  /** All the text that the database holds. */
  async function text() {
    const connection = await openDB(database);
    const records = [...(await connection.getAll('points')), ...(await connection.getAll('log'))];
    connection.close();
    return records.flat().join('\n');
  }
  return {
    ...placeOn(indexedDbStorage(name)),
    database,
    text,
    size: async () => (await text()).length,
    async fill(name = 'QuotaExceededError') {
      const refuse = () => {
        throw new DOMException('The record was refused.', name);
      };
      return undoing(vi.spyOn(IDBObjectStore.prototype, 'add').mockImplementation(refuse));
    },
  };
}

/** Keeps tabs from hearing of each other, as if frozen: each learns of the others only when it saves or flushes. */
export function muteTabs() {
  undoing(vi.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation(() => {}));
}

export const PLACES = [
  { name: 'fileStorage', create: () => filePlace() },
  { name: 'indexedDbStorage', create: () => databasePlace() },
];

/** Every document, refreshed or not, in order of insertion. */
export const docsOf = (index: any) => index.search({ size: Infinity }, { realtime: true }).docs;

export const idsOf = (index: any) => index.search({ size: Infinity }, { realtime: true }).hits.map(({ id }: any) => id);

/** What must be the same in every tab, and after reopening. */
export const stateOf = (index: any) =>
  idsOf(index).map((id: string) => ({ id, version: index.entry(id).version, doc: index.get(id) }));
