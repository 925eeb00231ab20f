import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, mkdir, open, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import { Fault } from '../backend.js';

/** The flag of macOS and the BSDs that locks a file as it is opened. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
/** Node versions differ in how they pad the name of an abstract socket, so it is given at full length. */
const SOCKET_NAME_LENGTH = 108;

type Unlock = () => Promise<unknown>;

interface Holding {
  readonly locked: Promise<Unlock>;
  /** By file name. Holding the owners keeps their open files from being collected. */
  readonly owners: Map<string, object>;
}

/** The directories that this process has locked, by device and inode, so that links to one count as one. */
const holdings = new Map<string, Holding>();
const unlocking = new Map<string, Promise<unknown>>();

/** Makes the names in a directory durable. Windows cannot, and does not need to be asked. */
export async function syncDirectory(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

async function create(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  if (!first) return;
  for (let made = path; made.length >= first.length && made !== dirname(made); made = dirname(made)) {
    await syncDirectory(dirname(made));
  }
}

/** Takes a name that only one process can listen on. It is no network address, and nothing is served. */
async function listenOn(path: string): Promise<Unlock> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, exclusive: true }), 'listening');
  return () => once(server.close(), 'close');
}

/** Each kind of lock is held by the kernel, which frees it however the process ends. None leaves a file behind. */
async function lock(path: string, identity: string): Promise<Unlock> {
  let handle: FileHandle | undefined;
  try {
    if (process.platform === 'win32') return await listenOn(`\\\\.\\pipe\\neartime-${identity}`);
    const linux = process.platform === 'linux' || process.platform === 'android';
    // While the directory is open, its inode cannot go to another.
    handle = await open(path, linux ? 'r' : constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
    const stop = linux ? await listenOn(`\0neartime-${identity}`.padEnd(SOCKET_NAME_LENGTH, '.')) : undefined;
    return () => Promise.allSettled([stop?.(), handle!.close()]);
  } catch (error) {
    await handle?.close();
    if (!['EADDRINUSE', 'EAGAIN'].includes((error as NodeJS.ErrnoException).code!)) throw error;
    throw new Fault('is locked: another process is using its directory; stop that one, or use another directory');
  }
}

/** Creates and locks a directory, and reserves one file in it. Returns the function that gives both up. */
export async function claim(path: string, fileName: string, owner: object): Promise<() => Promise<void>> {
  await create(path);
  const { dev, ino } = await stat(path, { bigint: true });
  const identity = `${dev}-${ino}`;
  const holding = holdings.get(identity) ?? {
    locked: Promise.resolve(unlocking.get(identity)).then(() => lock(path, identity)),
    owners: new Map(),
  };
  const { locked, owners } = holding;
  if (owners.has(fileName)) throw new Fault('is in use by another store in this process; close that one first');
  holdings.set(identity, holding);
  owners.set(fileName, owner);

  const release = async (): Promise<void> => {
    owners.delete(fileName);
    if (owners.size) return;
    holdings.delete(identity);
    const unlocked = locked.then((unlock) => unlock()).catch(() => {});
    unlocking.set(identity, unlocked);
    await unlocked;
    if (unlocking.get(identity) === unlocked) unlocking.delete(identity);
  };
  try {
    await locked;
  } catch (error) {
    await release();
    throw error;
  }
  return release;
}
