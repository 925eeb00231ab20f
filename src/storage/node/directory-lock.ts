import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, open, readlink, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { processWideMap } from '../process-wide.js';
import { StorageFault } from '../storage-fault.js';
import { createDirectory, hasCode } from './file-system.js';

/** The flag of macOS and the BSDs that locks a file as it is opened. Node passes it on, but has no name for it. */
const O_EXLOCK = 0x20;
/** Node versions differ in how they pad the name of an abstract socket, so it is given at full length. */
const SOCKET_NAME_LENGTH = 108;

const HOT_RELOAD_ADVICE = 'close that one first, or, if a hot reload runs this again, keep the index on globalThis';

type Unlock = () => Promise<unknown>;

interface DirectoryLock {
  readonly acquired: Promise<Unlock>;
  /** By file name. Holding the owners keeps their open files from being collected. */
  readonly owners: Map<string, object>;
}

/** Takes a name that only one listener can have. It is no network address, and nothing is served. */
async function listenOn(name: string): Promise<Unlock> {
  const path = process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(SOCKET_NAME_LENGTH, '.');
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, exclusive: true }), 'listening');
  return () => once(server.close(), 'close');
}

/** Two containers may use the same process id, so on Linux its namespace is added. */
async function processIdentity(): Promise<string> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  return `${process.pid}-${namespace.replace(/\D/g, '')}`;
}

/** Each kind of lock is held by the kernel, which frees it however the process ends. None leaves a file behind. */
async function lock(path: string, identity: string): Promise<Unlock> {
  const windows = process.platform === 'win32';
  const byName = windows || process.platform === 'linux' || process.platform === 'android';
  const held: Unlock[] = [];
  const unlock = (): Promise<unknown> => Promise.allSettled(held.map((release) => release()));
  let holder = 'another thread or module sandbox of this process';
  try {
    // Worker threads and test sandboxes share no globals. A name with the process id tells them from other processes.
    if (byName) held.push(await listenOn(`neartime-${identity}-${await processIdentity()}`));
    holder = 'another process';
    if (!windows) {
      // While the directory is open, its inode cannot go to another.
      const handle: FileHandle = await open(path, byName ? 'r' : constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
      held.push(() => handle.close());
    }
    if (byName) held.push(await listenOn(`neartime-${identity}`));
    return unlock;
  } catch (error) {
    await unlock();
    if (!hasCode(error, 'EADDRINUSE', 'EAGAIN')) throw error;
    throw new StorageFault(`is locked: ${holder} is using its directory; stop that one, or use another directory`);
  }
}

/** Creates and locks a directory, and reserves one file in it. Returns the function that gives both up. */
export async function reserveFile(path: string, fileName: string, owner: object): Promise<() => Promise<void>> {
  await createDirectory(path);
  // By device and inode, so that links to one directory count as one.
  const { dev, ino } = await stat(path, { bigint: true });
  const identity = `${dev}-${ino}`;
  const locks = processWideMap<DirectoryLock>('directoryLocks');
  const unlocking = processWideMap<Promise<unknown>>('directoryUnlocks');
  const directoryLock = locks.get(identity) ?? {
    acquired: Promise.resolve(unlocking.get(identity)).then(() => lock(path, identity)),
    owners: new Map(),
  };
  const { acquired, owners } = directoryLock;
  if (owners.has(fileName)) throw new StorageFault(`is in use by another store in this process; ${HOT_RELOAD_ADVICE}`);
  locks.set(identity, directoryLock);
  owners.set(fileName, owner);

  const release = async (): Promise<void> => {
    owners.delete(fileName);
    if (owners.size) return;
    locks.delete(identity);
    const unlocked = acquired.then((unlock) => unlock()).catch(() => {});
    unlocking.set(identity, unlocked);
    await unlocked;
    if (unlocking.get(identity) === unlocked) unlocking.delete(identity);
  };
  try {
    await acquired;
  } catch (error) {
    await release();
    throw error;
  }
  return release;
}
