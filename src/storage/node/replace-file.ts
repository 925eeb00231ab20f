import type { Stats } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { changedFromOutside, type FileStamp, stampOfHandle, stampOfPath } from './file-stamp.js';
import { copyPermissions, retryWhileInUse } from './file-system.js';
import { LineWriter } from './line-writer.js';
import { titleLine } from './lines.js';
import type { LogEnd } from './log-parser.js';

/** A log of one record, or of none if `position` is 0. */
export interface Replacement {
  readonly position: number;
  readonly parts: Iterable<string>;
  /** Those of the file that it replaces. */
  readonly permissions: Stats | undefined;
  /** Called last before each attempt to rename, which it may prevent by throwing. */
  beforeRename(): Promise<void>;
}

/** A temporary file that cannot be removed does no harm: it is never read. */
export async function removeTemporaryFile(path: string): Promise<void> {
  await rm(`${path}.tmp`, { force: true }).catch(() => {});
}

/** Writes a new log beside `path`, which must not be a link, and renames it over the old one. */
export async function replaceFile(path: string, replacement: Replacement): Promise<{ end: LogEnd; stamp: FileStamp }> {
  const { position, parts, permissions, beforeRename } = replacement;
  const temporary = `${path}.tmp`;
  await removeTemporaryFile(path);
  // Exclusive, so that it is never a file that someone else is writing.
  const handle = await retryWhileInUse(() => open(temporary, 'wx+', permissions?.mode));
  const { identity } = stampOfHandle(handle);
  const isOurs = (): boolean => stampOfPath(temporary)?.identity === identity;
  try {
    let end: LogEnd;
    try {
      if (permissions) await copyPermissions(handle, permissions);
      const writer = new LineWriter(handle, 0);
      writer.add(titleLine(position));
      end = await writer.writeRecord(position, parts, 0);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await retryWhileInUse(async () => {
      await beforeRename();
      if (!isOurs()) throw changedFromOutside();
      await rename(temporary, path);
    });
    const stamp = stampOfPath(path);
    if (!stamp) throw changedFromOutside();
    // What someone else has appended already must not pass for a torn record of ours.
    return { end, stamp: { ...stamp, size: end.length } };
  } catch (error) {
    if (isOurs()) await removeTemporaryFile(path);
    throw error;
  }
}
