import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { StorageFault } from '../storage-fault.js';

/** What tells, without reading a file, whether it is still as it was. */
export interface FileStamp {
  /** Device and inode. */
  readonly identity: string;
  readonly size: number;
  /** When its bytes and its attributes last changed. */
  readonly times: string;
}

function stampOf({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): FileStamp {
  return { identity: `${dev}-${ino}`, size: Number(size), times: `${mtimeNs}-${ctimeNs}` };
}

/** These are synchronous, so that little time passes between a check and the write that depends on it. */
export function stampOfPath(path: string): FileStamp | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && stampOf(stats);
}

export function stampOfHandle(handle: FileHandle): FileStamp {
  return stampOf(fstatSync(handle.fd, { bigint: true }));
}

export function changedFromOutside(): StorageFault {
  return new StorageFault(
    'was changed or removed by another program while open, and was left as it is; the unsaved writes are only in ' +
      'memory, so close the index, create it again and repeat them',
  );
}
