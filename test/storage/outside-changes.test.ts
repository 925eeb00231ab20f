import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bundle, fileHandlePrototype, filePlace, idsOf, temporaryDirectory } from './places.js';

const CHANGED = { code: 'storage', message: expect.stringContaining('changed or removed by another program') };

/** The bytes of a log after `ids` were each flushed, beginning with the bytes of another. */
async function logWith(ids: string[], from?: Buffer) {
  const place = filePlace();
  if (from) fs.writeFileSync(place.file, from);
  const index = await place.open();
  for (const id of ids) {
    index.put({ id });
    await index.flush();
  }
  await index.close();
  return fs.readFileSync(place.file);
}

/** File times move in steps of some milliseconds, so a quick test must move them itself. */
const touch = (file: string) => fs.utimesSync(file, 1000, 1000);

const CHANGES: Record<string, (file: string) => unknown> = {
  'records are added': async (file) => fs.writeFileSync(file, await logWith(['x', 'y'], fs.readFileSync(file))),
  'it is cut short': (file) => fs.truncateSync(file, 13),
  'a byte is overwritten': (file) => {
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('"a"', '"z"'));
    touch(file);
  },
  'another log of the same size is copied over it': async (file) => {
    fs.writeFileSync(file, await logWith(fs.readFileSync(file, 'utf8').includes('"b"') ? ['x', 'y'] : ['x']));
    touch(file);
  },
  'another file is renamed over it': (file) => {
    fs.copyFileSync(file, `${file}.new`);
    fs.renameSync(`${file}.new`, file);
  },
  'it is moved away': (file) => fs.renameSync(file, `${file}.old`),
  'it is moved away, and another takes its place': async (file) => {
    fs.renameSync(file, `${file}.old`);
    fs.writeFileSync(file, await logWith(['x']));
  },
  'it is removed, but has a second name': (file) => {
    fs.linkSync(file, `${file}.old`);
    fs.rmSync(file);
  },
};

const filesIn = (directory: string) =>
  Object.fromEntries(fs.readdirSync(directory).map((name) => [name, fs.readFileSync(join(directory, name), 'latin1')]));

describe.each(['its first save', 'a later save'])('before %s', (when) => {
  async function opened() {
    const place = filePlace();
    fs.writeFileSync(place.file, await logWith(['a']));
    const index = await place.open();
    if (when === 'a later save') index.put({ id: 'b' });
    await index.flush();
    return { place, index };
  }

  test.each(Object.keys(CHANGES))('%s: saves fail and change no file, until clear', async (change) => {
    const { place, index } = await opened();
    await CHANGES[change](place.file);
    const files = filesIn(place.directory);
    index.put({ id: 'late' });
    await expect(index.flush()).rejects.toMatchObject(CHANGED);
    await expect(index.flush()).rejects.toMatchObject(CHANGED);
    expect(filesIn(place.directory)).toEqual(files);
    expect(index.get('late')).toBeDefined();
    await index.clear();
    index.put({ id: 'fresh' });
    await index.close();
    expect(idsOf(await place.open())).toEqual(['fresh']);
  });

  test('its times, mode and number of links change: saves go on', async () => {
    const { place, index } = await opened();
    touch(place.file);
    fs.chmodSync(place.file, 0o640);
    fs.linkSync(place.file, `${place.file}.backup`);
    index.put({ id: 'late' });
    await index.close();
    expect(idsOf(await place.open())).toEqual(idsOf(index));
  });

  test('its directory is moved away: saves fail, and go on once it is back', async () => {
    const { place, index } = await opened();
    const elsewhere = join(temporaryDirectory(), 'moved');
    fs.renameSync(place.directory, elsewhere);
    index.put({ id: 'late' });
    await expect(index.flush()).rejects.toMatchObject(CHANGED);
    fs.renameSync(elsewhere, place.directory);
    await index.close();
    expect(idsOf(await place.open())).toEqual(idsOf(index));
  });
});

test('a record that took the place of a torn one of the same length is not cut off', async () => {
  const place = filePlace();
  const [short, long] = [await logWith(['a']), await logWith(['a', 'x'])];
  fs.writeFileSync(place.file, Buffer.concat([short, Buffer.alloc(long.length - short.length, 'f')]));
  const index = await place.open();
  fs.writeFileSync(place.file, long);
  touch(place.file);
  index.put({ id: 'late' });
  await expect(index.close()).rejects.toMatchObject(CHANGED);
  expect(idsOf(await place.open())).toEqual(['a', 'x']);
});

/** Runs `task` once, just before the next call of a method of any file handle. */
async function beforeNext(method: 'write' | 'sync', task: () => void) {
  const prototype = await fileHandlePrototype();
  const original = prototype[method];
  const spy = vi.spyOn(prototype, method).mockImplementationOnce(function (this: unknown, ...args) {
    task();
    return original.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
}

test.runIf(process.platform === 'linux')('a record that lands between the check and the write stays', async () => {
  const place = filePlace();
  const index = await place.open();
  const theirs = await logWith(['x']);
  await beforeNext('write', () => fs.writeFileSync(place.file, theirs));
  index.put({ id: 'late' });
  await expect(index.close()).rejects.toMatchObject(CHANGED);
  expect(fs.readFileSync(place.file)).toEqual(theirs);
});

test('a commit point does not replace a file that changed while it was written', async () => {
  const place = filePlace();
  const index = await place.open();
  index.put({ id: 'a', text: 'x'.repeat(300_000) });
  await index.flush();
  await beforeNext('sync', () => fs.appendFileSync(place.file, 'theirs'));
  index.delete('a');
  await index.close();
  expect(index.errors[0].message).toContain('changed or removed by another program');
  expect(fs.readFileSync(place.file, 'utf8')).toMatch(/theirs$/);
  expect(fs.readdirSync(place.directory)).toEqual(['docs.neartime']);
});

const UNSHARE = ['--user', '--map-root-user', '--net'];
const hasNamespaces = spawnSync('unshare', [...UNSHARE, 'true']).status === 0;

test.runIf(hasNamespaces)('a process that the lock does not reach keeps what it saved', async () => {
  const place = filePlace();
  const index = await place.open();
  const script = await bundle('three-writes.ts');
  await promisify(execFile)('unshare', [...UNSHARE, process.execPath, script, place.directory]);
  index.put({ id: 'late' });
  await expect(index.close()).rejects.toMatchObject(CHANGED);
  expect(idsOf(await place.open())).toEqual(['x', 'y', 'z']);
});
