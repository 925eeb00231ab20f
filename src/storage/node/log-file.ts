import { constants, createReadStream, ftruncateSync, statSync } from 'node:fs';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Appended, Backend, CommitPoint, StoredRecord } from '../backend.js';
import { StorageFault } from '../storage-fault.js';
import { reserveFile } from './directory-lock.js';
import { fileNameOf } from './file-name.js';
import { changedFromOutside, type FileStamp, stampOfHandle, stampOfPath } from './file-stamp.js';
import { createDirectory, followLinks, hasCode, retryWhileInUse, syncData, syncDirectory } from './file-system.js';
import { LineWriter } from './line-writer.js';
import { LONGEST_LABEL, refuseNewerFormat } from './lines.js';
import { type LogEnd, parseLog } from './log-parser.js';
import { removeTemporaryFile, type Replacement, replaceFile } from './replace-file.js';

function* partsOf({ header, documents, tombstones }: CommitPoint): Generator<string> {
  yield header;
  yield* documents;
  yield* tombstones;
}

/**
 * The log of one index as one file. It grows by appends, and is otherwise only replaced whole, by a rename.
 * The lock on its directory does not stop every other writer, so each save first checks that the file is unchanged.
 */
export class LogFile implements Backend {
  readonly location: string;
  /** A record is written and read line by line, so it may have any size. A group is always one. */
  readonly partsPerRecord = Infinity;
  readonly #directory: string;
  readonly #name: string;
  #release: (() => Promise<void>) | undefined;
  #handle: FileHandle | undefined;
  /** Both are unknown until the file has been read or replaced. A size beyond the end means a torn record. */
  #end: LogEnd | undefined;
  #stamp: FileStamp | undefined;
  /** False after a rename until the directory is synced. The last process may have crashed between the two. */
  #nameIsDurable = false;

  constructor(directory: string, index: string) {
    this.#directory = directory;
    this.#name = fileNameOf(index);
    this.location = join(directory, this.#name);
  }

  async open(): Promise<void> {
    this.#release = await reserveFile(this.#directory, this.#name, this);
  }

  /** A file has one writer, so only the first call finds anything. */
  async *read(): AsyncGenerator<StoredRecord[]> {
    if (this.#end) return;
    if (!stampOfPath(this.location)) return await this.#replace(0, [], () => this.#requireUnchanged());
    const { records, end, stamp } = await retryWhileInUse(() => parseLog(this.location));
    await removeTemporaryFile(followLinks(this.location));
    this.#end = end;
    this.#stamp = stamp;
    yield records;
  }

  async append(_after: number, [parts]: readonly (readonly string[])[]): Promise<Appended> {
    const { length, position, digest, lacksNewline } = this.#end!;
    const handle = (this.#handle ??= await this.#openToAppend());
    await this.#syncName();
    await this.#requireUnchanged();
    const { identity, size } = this.#stamp!;
    const writer = new LineWriter(handle, length);
    try {
      if (stampOfHandle(handle).identity !== identity) throw changedFromOutside();
      if (size > length) {
        ftruncateSync(handle.fd, length);
        await syncData(handle);
      }
      if (lacksNewline) writer.add(Buffer.from('\n'));
      const end = await writer.writeRecord(position + 1, parts, digest);
      await syncData(handle);
      const stamp = stampOfPath(this.location);
      if (stamp?.identity !== identity || stamp.size < end.length) throw changedFromOutside();
      this.#end = end;
      this.#stamp = { ...stamp, size: end.length };
      return { position: end.position, behind: false };
    } catch (error) {
      if (error instanceof StorageFault) await this.#closeHandle();
      else {
        // What this append left is a torn record, which the next one may cut off. Anything longer is not ours.
        const stamp = stampOfHandle(handle);
        if (stamp.size >= length && stamp.size <= writer.size) this.#stamp = stamp;
      }
      throw error;
    }
  }

  compact(position: number, point: CommitPoint): Promise<void> {
    return this.#replace(position, partsOf(point), () => this.#requireUnchanged());
  }

  async reset(parts: readonly string[]): Promise<number> {
    const permissions = statSync(this.location, { throwIfNoEntry: false });
    if (permissions) {
      for await (const start of createReadStream(this.location, { end: LONGEST_LABEL })) refuseNewerFormat(start);
    } else await createDirectory(this.#directory);
    const position = (this.#end?.position ?? 0) + 1;
    const replace = (): Promise<void> => this.#replace(position, parts, async () => {}, permissions);
    try {
      await replace();
    } catch (error) {
      if (!hasCode(error, 'ENOSPC', 'EDQUOT')) throw error;
      // The log itself may be what fills the disk. A crash from here on leaves no file, which opens as empty too.
      await this.#closeHandle();
      await rm(followLinks(this.location), { force: true });
      await replace();
    }
    return position;
  }

  async close(): Promise<void> {
    const release = this.#release;
    this.#release = this.#end = this.#stamp = undefined;
    await this.#closeHandle().finally(release);
  }

  /** Throws unless the path leads to the same file, with the same bytes, as after the last read or write. */
  async #requireUnchanged(): Promise<void> {
    const known = this.#stamp;
    const now = stampOfPath(this.location);
    if (now?.identity !== known?.identity || now?.size !== known?.size) throw changedFromOutside();
    if (now?.times === known?.times) return;
    // `touch`, `chmod` and backup tools change the times alone.
    const found = await parseLog(this.location).catch(() => undefined);
    if (found?.end.length !== this.#end!.length || found.end.digest !== this.#end!.digest) throw changedFromOutside();
    this.#stamp = { ...known!, times: found.stamp.times };
    return this.#requireUnchanged();
  }

  async #openToAppend(): Promise<FileHandle> {
    await this.#requireUnchanged();
    // In append mode, a write never lands on another's bytes. Windows cannot truncate such a file.
    const flags = constants.O_RDWR | (process.platform === 'win32' ? 0 : constants.O_APPEND);
    return retryWhileInUse(() => open(this.location, flags));
  }

  async #replace(
    position: number,
    parts: Iterable<string>,
    beforeRename: Replacement['beforeRename'],
    permissions = statSync(this.location, { throwIfNoEntry: false }),
  ): Promise<void> {
    // Windows does not replace a file that is open.
    await this.#closeHandle();
    const replaced = await replaceFile(followLinks(this.location), { position, parts, permissions, beforeRename });
    this.#end = replaced.end;
    this.#stamp = replaced.stamp;
    this.#nameIsDurable = false;
    await this.#syncName();
  }

  async #syncName(): Promise<void> {
    if (!this.#nameIsDurable) await syncDirectory(dirname(followLinks(this.location)));
    this.#nameIsDurable = true;
  }

  async #closeHandle(): Promise<void> {
    const handle = this.#handle;
    this.#handle = undefined;
    await handle?.close();
  }
}
