import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fileHandlePrototype, filePlace, idsOf, temporaryDirectory } from './places.js';

const failure = (code: string) => Object.assign(new Error(code), { code });

/** Takes a log through every way of writing it: creation, clear, appends and a commit point. */
async function exercise(place: ReturnType<typeof filePlace>) {
  const index = await place.open();
  await index.clear();
  index.put({ id: 'heavy', text: 'x'.repeat(300_000) });
  await index.flush();
  index.bulk([{ delete: 'heavy' }, { put: { id: 'a' } }]);
  await index.flush();
  index.put({ id: 'b' });
  await index.close();
  expect(index.errors).toEqual([]);
  expect(fs.statSync(place.file).size).toBeLessThan(1000);
  const reopened = await place.open();
  expect(idsOf(reopened)).toEqual(['a', 'b']);
  await reopened.close();
}

async function failDirectorySync(code: string) {
  const prototype = await fileHandlePrototype();
  const { sync } = prototype;
  const spy = vi.spyOn(prototype, 'sync').mockImplementation(function (this: any) {
    return fs.fstatSync(this.fd).isDirectory() ? Promise.reject(failure(code)) : sync.call(this);
  });
  onTestFinished(() => spy.mockRestore());
}

describe.skipIf(process.platform === 'win32')('on a POSIX system', () => {
  test.each(['EINVAL', 'ENOTSUP', 'EPERM'])('a directory whose fsync gives %s works', async (code) => {
    await failDirectorySync(code);
    await exercise(filePlace(join(temporaryDirectory(), 'new')));
  });

  test('a directory whose fsync gives EIO does not', async () => {
    await failDirectorySync('EIO');
    await expect(filePlace().open()).rejects.toMatchObject({ code: 'storage', cause: { code: 'EIO' } });
  });

  test.each([0o664, 0o600, 0o666])('a log keeps mode %d', async (mode) => {
    const place = filePlace();
    await (await place.open()).close();
    fs.chmodSync(place.file, mode);
    await exercise(place);
    expect(fs.statSync(place.file).mode & 0o777).toBe(mode);
  });

  test.runIf(process.getuid?.() === 0)('a log that root writes keeps its owner and group', async () => {
    const place = filePlace();
    await (await place.open()).close();
    fs.chownSync(place.file, 1234, 5678);
    await exercise(place);
    expect(fs.statSync(place.file)).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test('a log stays behind its chain of links, even if it does not exist yet', async () => {
    const place = filePlace();
    const elsewhere = temporaryDirectory();
    fs.symlinkSync('real', join(elsewhere, 'link'));
    fs.symlinkSync(join(elsewhere, 'link'), place.file);
    await exercise(place);
    expect(fs.readlinkSync(place.file)).toBe(join(elsewhere, 'link'));
    expect(fs.readlinkSync(join(elsewhere, 'link'))).toBe('real');
    expect(fs.readdirSync(elsewhere).sort()).toEqual(['link', 'real']);
  });
});

test('a file system without fdatasync works', async () => {
  const spy = vi.spyOn(await fileHandlePrototype(), 'datasync').mockRejectedValue(failure('ENOSYS'));
  onTestFinished(() => spy.mockRestore());
  await exercise(filePlace());
});

test.each(['EPERM', 'EACCES', 'EBUSY'])('a rename that gives a passing %s is tried again', async (code) => {
  const { rename } = fs.promises;
  let calls = 0;
  const spy = vi.spyOn(fs.promises, 'rename');
  spy.mockImplementation((from, to) => (++calls % 3 ? Promise.reject(failure(code)) : rename(from, to)));
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  await exercise(filePlace());
  expect(calls).toBeGreaterThanOrEqual(9);
});

describe('a log that was saved again', () => {
  const DOC = { id: 'a', text: 'é😀\r\n' };
  async function resaved(change: (text: string) => string | Buffer) {
    const place = filePlace();
    const index = await place.open();
    for (const doc of [DOC, { id: 'b' }]) {
      index.put(doc);
      await index.flush();
    }
    await index.close();
    fs.writeFileSync(place.file, change(fs.readFileSync(place.file, 'utf8')));
    return place;
  }

  test.each<[string, (text: string) => string]>([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['no last newline', (text) => text.trimEnd()],
    ['empty lines at the end', (text) => `${text}\n  \r\n`],
    ['several of these', (text) => `\ufeff${text.trimEnd().replaceAll('\n', '\r\n')}`],
  ])('with %s opens whole, and takes more writes', async (_, change) => {
    const place = await resaved(change);
    const index = await place.open();
    expect(index.get('a')).toEqual(DOC);
    for (const id of ['c', 'd']) {
      index.put({ id });
      await index.flush();
    }
    await index.close();
    expect(idsOf(await place.open())).toEqual(['a', 'b', 'c', 'd']);
  });

  test.each<[string, (text: string) => string | Buffer]>([
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['changed to CR', (text) => text.replaceAll('\n', '\r')],
    ['not UTF-8', (text) => Buffer.from(text.replace('😀', ''), 'latin1')],
    ['is empty', (text) => text.replaceAll('\n', '\n\n')],
    ['newer format', () => '\ufeffneartime 2 0\r\n'],
  ])('in another way is refused (%s), and left as it is', async (message, change) => {
    const place = await resaved(change);
    const bytes = fs.readFileSync(place.file);
    const index = place.start();
    index.put({ id: 'early' });
    await expect(index.close()).rejects.toThrow(message);
    expect(fs.readFileSync(place.file)).toEqual(bytes);
  });
});
