// File operations that behave differently from one file system to the next.
import { readlinkSync, realpathSync, type Stats } from 'node:fs';
import { type FileHandle, mkdir, open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** What network shares, FUSE mounts and virtual machines' shared folders answer to a call that they lack. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];
/** What a call gives while a virus scanner, an indexer or a backup has the file open. */
const IN_USE = ['EPERM', 'EACCES', 'EBUSY'];
/** Milliseconds between the attempts on a file that is in use. */
const RETRY_DELAYS = [10, 20, 50, 100, 200, 400, 800];

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** Makes the names in a directory durable. Where that cannot be asked for, as on Windows, there is nothing to do. */
export async function syncDirectory(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  try {
    const handle = await open(path, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!hasCode(error, ...UNSUPPORTED, 'EBADF', 'EISDIR', 'EPERM', 'EACCES')) throw error;
  }
}

/** Makes a file's bytes durable. */
export function syncData(handle: FileHandle): Promise<void> {
  return handle.datasync().catch((error) => (hasCode(error, ...UNSUPPORTED) ? handle.sync() : Promise.reject(error)));
}

/** Creates a directory and its missing parents, durably. */
export async function createDirectory(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  if (!first) return;
  for (let made = path; made.length >= first.length && made !== dirname(made); made = dirname(made)) {
    await syncDirectory(dirname(made));
  }
}

export async function retryWhileInUse<R>(attempt: () => Promise<R>): Promise<R> {
  for (const delay of RETRY_DELAYS) {
    try {
      return await attempt();
    } catch (error) {
      if (!hasCode(error, ...IN_USE)) throw error;
    }
    await sleep(delay);
  }
  return attempt();
}

/** The path that a chain of symbolic links ends at, whether or not a file is there yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
  }
  let target: string;
  try {
    target = readlinkSync(path);
  } catch {
    return path;
  }
  return followLinks(resolve(realpathSync(dirname(path)), target));
}

/** Gives a new file the owner, group and mode of the one it replaces, as far as the user and the file system may. */
export async function copyPermissions(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // Only root may give a file away, but a member of its group may keep that.
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => {});
  // The mode given to `open` was narrowed by the umask.
  await handle.chmod(mode & 0o7777).catch(() => {});
}
