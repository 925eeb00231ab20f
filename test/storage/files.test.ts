import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import zlib from 'node:zlib';
import { createStore, ingest } from 'neartime';
import { fileStorage } from 'neartime/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { thrown, track } from '../support/observe.js';
import { Random } from '../support/random.js';
import { settle } from '../support/virtual-clock.js';
import { fileHandlePrototype, filePlace, idsOf, temporaryDirectory } from './places.js';

/** A log of three records, of which the last is an atomic bulk. */
async function savedLog(text = 'é😀') {
  const place = filePlace();
  const index = await place.open();
  const ends = [statSync(place.file).size];
  for (const ids of [['a'], ['b'], ['c', 'd']]) {
    index.bulk(ids.map((id) => ({ put: { id, text } })), { atomic: true });
    await index.flush();
    ends.push(statSync(place.file).size);
  }
  await index.close();
  /** Opens the directory with these bytes as its log. Returns the ids or the error; the file must not change. */
  async function openWith(bytes: Buffer) {
    writeFileSync(place.file, bytes);
    const reopened = place.start();
    const outcome = await reopened.ready.then(() => idsOf(reopened).join(''), (error) => error);
    await reopened.close();
    expect(readFileSync(place.file).equals(bytes)).toBe(true);
    return outcome;
  }
  return { place, bytes: readFileSync(place.file), ends, openWith };
}

const DAMAGED = { code: 'storage', message: expect.stringMatching(/is damaged|newer format/) };

describe('a torn last record', () => {
  test('is dropped whole, at whichever byte before its last newline it was cut', async () => {
    const { bytes, ends, openWith } = await savedLog();
    for (let cut = ends[2]; cut < ends[3] - 1; cut++) expect(await openWith(bytes.subarray(0, cut))).toBe('ab');
    expect(await openWith(bytes)).toBe('abcd');
  });

  test('is dropped whole if it has several parts, and leaves no trace once the log is written to', async () => {
    const { place, bytes, ends, openWith } = await savedLog('x'.repeat(300_000));
    const lastLine = bytes.lastIndexOf('\n', -2) + 1;
    expect(bytes.toString('utf8', ends[2], lastLine)).toContain('"c"');
    expect(await openWith(bytes.subarray(0, lastLine))).toBe('ab');
    const index = await place.open();
    index.put({ id: 'e' });
    await index.close();
    expect(idsOf(await place.open())).toEqual(['a', 'b', 'e']);
  });

  test('may have sectors of zeros, as after a power cut; an earlier record may not', async () => {
    const { bytes, ends, openWith } = await savedLog('x'.repeat(2000));
    const sector = (offset: number) => Math.ceil(offset / 512) * 512;
    const zeroed = (from: number, to: number) => Buffer.from(bytes).fill(0, from, to);
    expect(await openWith(Buffer.concat([bytes, Buffer.alloc(4096)]))).toBe('abcd');
    expect(await openWith(zeroed(ends[2], sector(ends[2] + 1)))).toBe('ab');
    expect(await openWith(zeroed(sector(ends[2]) + 512, sector(ends[2]) + 1024))).toBe('ab');
    expect(await openWith(zeroed(sector(ends[2]), bytes.length))).toBe('ab');
    expect(await openWith(zeroed(sector(ends[1]), sector(ends[1]) + 512))).toMatchObject(DAMAGED);
  });
});

describe('other damage is an error that leaves the file as it is:', () => {
  test('a flipped bit in any byte', async () => {
    const { bytes, ends, openWith } = await savedLog();
    for (let at = 0; at < bytes.length; at++) {
      const flipped = Buffer.from(bytes);
      flipped[at] ^= 2 << at % 7;
      expect(await openWith(flipped), `byte ${at} of ${ends}`).toMatchObject(DAMAGED);
    }
  });

  test('a record that is missing or repeated, an empty file, a foreign file', async () => {
    const { bytes, ends, openWith } = await savedLog();
    const files = [
      Buffer.concat([bytes.subarray(0, ends[1]), bytes.subarray(ends[2])]),
      Buffer.concat([bytes, bytes.subarray(ends[2])]),
      Buffer.alloc(0),
      Buffer.from('Dear diary\n'),
    ];
    for (const file of files) expect(await openWith(file)).toMatchObject(DAMAGED);
  });

  test('a commit point that is cut short', async () => {
    const { place, openWith } = await savedLog('x'.repeat(300_000));
    const index = await place.open();
    index.bulk(['a', 'b', 'c'].map((id) => ({ delete: id })));
    await index.close();
    const bytes = readFileSync(place.file);
    expect(await openWith(bytes)).toBe('d');
    expect((await openWith(bytes.subarray(0, -2))).message).toContain('commit point is cut short');
  });

  test('seeded corruption, which otherwise may only cost the end of the log', async () => {
    const { bytes, openWith } = await savedLog();
    const random = new Random(6);
    const outcomes = new Set();
    for (let run = 0; run < 300; run++) {
      const from = random.integer(0, bytes.length);
      const noise = random.pick([
        Buffer.from(random.list(0, 40, () => random.pick([0, 10, 32, 48, random.integer(0, 255)]))),
        bytes.subarray(random.integer(0, bytes.length), random.integer(0, bytes.length)),
      ]);
      const rest = bytes.subarray(from + random.pick([0, noise.length, 30, bytes.length]));
      const outcome = await openWith(Buffer.concat([bytes.subarray(0, from), noise, rest]));
      outcomes.add(outcome.code ?? outcome);
    }
    expect([...outcomes].sort()).toEqual(['', 'a', 'ab', 'abcd', 'storage']);
  });

  test('a newer format, which not even clear replaces', async () => {
    const place = filePlace();
    writeFileSync(place.file, 'neartime 2 anything');
    const index = place.start();
    index.put({ id: 'a' });
    await expect(index.ready).rejects.toThrow('newer format');
    await expect(index.clear()).rejects.toThrow('newer format');
    expect(readFileSync(place.file, 'utf8')).toBe('neartime 2 anything');
  });
});

test('after a failed load memory works, and a flush loads again once the file is restored', async () => {
  const { place, bytes } = await savedLog();
  writeFileSync(place.file, 'damaged\n');
  const index = place.start();
  await expect(index.ready).rejects.toThrow(place.file);
  index.put({ id: 'e' });
  expect(thrown(() => index.create({ id: 'a' })).cause).toBe(index.errors[0]);
  writeFileSync(place.file, bytes);
  await index.flush();
  expect(idsOf(index).join('')).toBe('abcde');
});

test('clear replaces a damaged file', async () => {
  const place = filePlace();
  writeFileSync(place.file, 'damaged\n');
  const index = place.start();
  await index.ready.catch(() => index.clear());
  index.create({ id: 'a' });
  await index.close();
  expect(idsOf(await place.open())).toEqual(['a']);
});

test.each(['clear', 'flush'] as const)('ready resolves once %s has ended a failed load', async (recover) => {
  const { place, bytes } = await savedLog();
  writeFileSync(place.file, 'damaged\n');
  const index = place.start();
  await expect(index.ready).rejects.toMatchObject(DAMAGED);
  await expect(index.flush()).rejects.toMatchObject(DAMAGED);
  await expect(index.ready).rejects.toMatchObject(DAMAGED);
  writeFileSync(place.file, bytes);
  await index[recover]();
  await index.ready;
  expect(await ingest(index, [{ id: 'e' }])).toEqual({ count: 1 });
});

test('clear frees a disk that the log has filled', async () => {
  const { place } = await savedLog();
  const index = await place.open();
  const prototype = await fileHandlePrototype();
  const { write } = prototype;
  const full = Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  const spy = vi.spyOn(prototype, 'write').mockImplementation(function (this: unknown, ...args) {
    const size = statSync(place.file, { throwIfNoEntry: false })?.size ?? 0;
    return size > 200 ? Promise.reject(full) : write.apply(this, args);
  });
  onTestFinished(() => spy.mockRestore());
  await index.clear();
  index.put({ id: 'after' });
  await index.close();
  expect(idsOf(await place.open())).toEqual(['after']);
});

test('flush resolves only after the fsync, and one that fails is not trusted', async () => {
  const place = filePlace();
  const index = await place.open();
  let fail: (error: Error) => void;
  const sync = vi.spyOn(await fileHandlePrototype(), 'datasync');
  onTestFinished(() => sync.mockRestore());
  sync.mockImplementationOnce(() => new Promise((_, reject) => (fail = reject)));
  index.put({ id: 'a', text: 'a long text that a shorter record does not cover' });
  const flushed = track(index.flush());
  await vi.waitFor(() => expect(sync).toHaveBeenCalled(), 30_000);
  await settle();
  expect(flushed.state).toBe('pending');
  fail!(new Error('EIO'));
  await settle();
  expect(flushed.error.code).toBe('storage');
  index.put({ id: 'a' });
  await index.close();
  expect((await place.open()).get('a')).toEqual({ id: 'a' });
});

test('a commit point that cannot be written is reported, and loses nothing', async () => {
  const place = filePlace();
  const index = await place.open();
  mkdirSync(`${place.file}.tmp`);
  for (let n = 0; n < 6; n++) {
    index.put({ id: 'a', n, text: 'x'.repeat(100_000) });
    await index.flush();
  }
  await index.close();
  expect(index.errors).toMatchObject([{ code: 'storage', message: expect.stringContaining('could not be compacted') }]);
  expect((await place.open()).get('a').n).toBe(5);
});

test('a file that is removed while open makes flush fail', async () => {
  const place = filePlace();
  const index = await place.open();
  index.put({ id: 'a' });
  await index.flush();
  rmSync(place.file);
  index.put({ id: 'b' });
  await expect(index.flush()).rejects.toThrow('removed by another program');
});

test('a Node without zlib.crc32 reads the same checksums', async () => {
  const { bytes, openWith } = await savedLog();
  const crc32 = Object.getOwnPropertyDescriptor(zlib, 'crc32');
  Object.defineProperty(zlib, 'crc32', { value: undefined, configurable: true });
  onTestFinished(() => void (crc32 && Object.defineProperty(zlib, 'crc32', crc32)));
  expect(await openWith(bytes)).toBe('abcd');
});

describe('the directory', () => {
  test('is created, may be a file URL, and holds every index whatever its name', async () => {
    const parent = temporaryDirectory();
    const store = createStore({ storage: fileStorage(pathToFileURL(join(parent, 'a', 'b'))) });
    for (const name of ['../../up', '/etc/x', '..', 'Todos', 'nul']) store.createIndex(name).put({ id: 1 });
    await store.close();
    expect([readdirSync(parent), readdirSync(join(parent, 'a'))]).toEqual([['a'], ['b']]);
    expect(readdirSync(join(parent, 'a', 'b')).sort()).toEqual([
      '%002e%002e%002f%002e%002e%002fup.neartime',
      '%002e%002e.neartime',
      '%002fetc%002fx.neartime',
      '%0054odos.neartime',
      '%006eul.neartime',
    ]);
  });

  test('serves one store for each index, by whatever path', async () => {
    const place = filePlace();
    const link = join(temporaryDirectory(), 'link');
    symlinkSync(place.directory, link, 'junction');
    const first = await place.open();
    await expect(filePlace(link).open()).rejects.toThrow('in use by another store in this process');
    await filePlace(link).open({}, 'other');
    await first.close();
    await filePlace(link).open();
  });

  test('loses the draft that a crash left', async () => {
    const { place } = await savedLog();
    writeFileSync(`${place.file}.tmp`, 'half');
    await place.open();
    expect(readdirSync(place.directory)).toEqual(['docs.neartime']);
  });

  test('must be one', async () => {
    expect(thrown(() => fileStorage(undefined as any))).toMatchObject({ code: 'invalid_setting', path: 'directory' });
    const file = join(temporaryDirectory(), 'file');
    writeFileSync(file, '');
    await expect(filePlace(file).open()).rejects.toMatchObject({ code: 'storage', cause: { code: 'EEXIST' } });
  });
});
