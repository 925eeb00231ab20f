import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runInNode } from '../support/child-process.js';
import { Random } from '../support/random.js';
import { docsAfter } from './crash-rounds.js';
import { bundle, docsOf, filePlace, idsOf } from './places.js';

/** `npm run test:long` sets the mode. */
const KILLS = process.env.MODE === 'full' ? 200 : 6;

/** Resolves once the writer has loaded. `kill` returns the last round that it had called durable. */
async function startWriter(script: string, directory: string) {
  const child = spawn(process.execPath, [script, directory], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  await Promise.race([once(child.stdout, 'data'), closed]);
  return async function kill() {
    child.kill('SIGKILL');
    expect((await closed)[1]).toBe('SIGKILL');
    return Number(output.trim().split('\n').at(-1));
  };
}

function draftAppears(directory: string) {
  return new Promise<void>((resolve) => {
    const watcher = watch(directory, (_, name) => name?.endsWith('.tmp') && resolve(watcher.close()));
  });
}

test(`a writer killed ${KILLS} times loses no flushed write and shows no half bulk`, { timeout: 900_000 }, async () => {
  const script = await bundle('crash-writer.ts');
  const place = filePlace();
  const random = new Random(1);
  let [kills, whileCompacting, stored] = [0, 0, 0];
  for (; kills < KILLS || whileCompacting < KILLS / 10; kills++) {
    const kill = await startWriter(script, place.directory);
    if (random.chance(0.3)) await draftAppears(place.directory).then(() => random.chance(0.5) && sleep(1));
    else await sleep(random.integer(0, 120));
    const durable = await kill();
    if (existsSync(`${place.file}.tmp`)) whileCompacting++;

    const index = await place.open();
    const round = index.get('counter')?.round ?? 0;
    expect(round).toBeGreaterThanOrEqual(Math.max(durable, stored));
    expect(new Map(docsOf(index).map((doc: any) => [doc.id, doc]))).toEqual(docsAfter(round));
    expect(index.entry('counter')?.version ?? 0).toBe(round);
    stored = round;
    await index.close();
  }
  expect(stored).toBeGreaterThan(0);
  if (process.env.MODE === 'full') console.log(`${kills} kills, ${whileCompacting} while compacting, ${stored} bulks`);
});

test('a second process is refused while the first lives, whatever its index, and not after', async () => {
  const place = filePlace();
  const kill = await startWriter(await bundle('crash-writer.ts'), place.directory);
  for (const name of ['docs', 'other']) await expect(place.open({}, name)).rejects.toThrow('another process');
  await kill();
  await place.open();
});

test('a second copy of the library, as after a hot reload, knows that this process holds the file', async () => {
  const place = filePlace();
  const first = await place.open();
  vi.resetModules();
  const [{ createStore }, { fileStorage }] = [await import('neartime'), await import('neartime/node')];
  const store = createStore({ storage: fileStorage(place.directory) });
  onTestFinished(() => store.close());
  const refused = store.createIndex('docs');
  refused.on('error', () => {});
  await expect(refused.ready).rejects.toThrow(/in this process.*hot reload/);
  await refused.close();
  await store.createIndex('other').ready;

  first.put({ id: 'a' });
  first.close();
  const second = store.createIndex('docs');
  await second.ready;
  expect(idsOf(second)).toEqual(['a']);
});

test.runIf(process.platform === 'linux')('so does a worker thread', async () => {
  const place = filePlace();
  await place.open();
  const worker = new Worker(await bundle('three-writes.ts'), { argv: [place.directory], stdout: true });
  onTestFinished(async () => void (await worker.terminate()));
  expect(String(await once(worker.stdout, 'data'))).toContain('of this process is using its directory');
});

const program = (directory: string, body: string) => `
  import { createStore } from 'neartime';
  import { fileStorage } from 'neartime/node';
  const index = createStore({ storage: fileStorage(${JSON.stringify(directory)}) }).createIndex('docs');
  ${body}`;

test('a process that just ends its work saves it, and exits', async () => {
  const place = filePlace();
  await runInNode(program(place.directory, `index.put({ id: 'early' }, { ttl: '999d' });`));
  await runInNode(program(place.directory, `await index.ready; setTimeout(() => index.put({ id: 'late' }), 20);`));
  expect(idsOf(await place.open())).toEqual(['early', 'late']);
});

test('a failed load that nobody awaits is an error event, and no unhandled rejection', async () => {
  const place = filePlace();
  await place.open();
  const body = `index.on('error', (error) => console.log(error.code)); index.put({ id: 'a' }); index.flush();`;
  expect(await runInNode(program(place.directory, body))).toBe('storage');
});
