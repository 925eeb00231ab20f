import { createReadStream, existsSync, fstatSync, statSync } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Backend, Fault, type StoredRecord } from '../backend.js';
import { claim, syncDirectory } from './directory-lock.js';
import { fileNameOf } from './file-name.js';
import { linesOf, LogParser, refuseNewerFormat, titleLine } from './lines.js';

const READ_SIZE = 4 * 1024 * 1024;
const WRITE_SIZE = 256 * 1024;

/** Writes lines from an offset on, a few at a time so that the event loop keeps turning. Returns where they end. */
async function writeLines(handle: FileHandle, offset: number, lines: Iterable<Buffer>): Promise<number> {
  const batch: Buffer[] = [];
  let size = 0;
  const write = async (): Promise<void> => {
    const bytes = Buffer.concat(batch.splice(0));
    // A disk that is nearly full takes part of a write before it refuses.
    for (let at = 0; at < size; ) at += (await handle.write(bytes, at, size - at, offset + at)).bytesWritten;
    offset += size;
    size = 0;
  };
  for (const line of lines) {
    batch.push(line);
    if ((size += line.length) >= WRITE_SIZE) await write();
  }
  await write();
  return offset;
}

/** The log of one index as one file. It grows by appends, and is otherwise only replaced whole, by a rename. */
export class LogFile implements Backend {
  readonly place: string;
  readonly #directory: string;
  readonly #name: string;
  readonly #draft: string;
  #release: (() => Promise<void>) | undefined;
  #handle: FileHandle | undefined;
  /** Where the last whole record ends. Unknown until the file has been read or replaced. */
  #length: number | undefined;
  #position = 0;
  /** Whether a torn record may lie beyond `#length`. */
  #torn = false;
  /** Whether the directory may not be durable: after a rename, also one by a process that then crashed. */
  #renamed = true;

  constructor(directory: string, index: string) {
    this.#directory = directory;
    this.#name = fileNameOf(index);
    this.place = join(directory, this.#name);
    this.#draft = `${this.place}.tmp`;
  }

  async open(): Promise<void> {
    this.#release = await claim(this.#directory, this.#name, this);
  }

  /** Nobody else writes the file, so only the first call finds anything. */
  async read(): Promise<StoredRecord[]> {
    if (this.#length !== undefined) return [];
    const parser = new LogParser();
    try {
      for await (const chunk of createReadStream(this.place, { highWaterMark: READ_SIZE })) parser.push(chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
      await this.#replace(0, []);
      return [];
    }
    parser.end();
    await this.#removeDraft();
    this.#length = parser.length;
    this.#position = parser.expected - 1;
    this.#torn = true;
    return parser.records;
  }

  async append(_after: number, parts: Iterable<string>): Promise<{ position: number; missed: StoredRecord[] }> {
    const length = this.#length!;
    const handle = (this.#handle ??= await open(this.place, 'r+'));
    const { size, nlink } = fstatSync(handle.fd);
    if (!nlink || size < length || (size > length && !this.#torn)) {
      throw new Fault('was changed or removed by another program while open; close the index and create it again');
    }
    if (size > length) {
      await handle.truncate(length);
      await handle.datasync();
    }
    await this.#syncName();
    this.#torn = true;
    const end = await writeLines(handle, length, linesOf(this.#position + 1, parts));
    await handle.datasync();
    this.#torn = false;
    this.#length = end;
    return { position: ++this.#position, missed: [] };
  }

  compact(position: number, parts: Iterable<string>): Promise<void> {
    return this.#replace(position, parts);
  }

  async reset(parts: Iterable<string>): Promise<number> {
    if (this.#length === undefined && existsSync(this.place)) {
      for await (const start of createReadStream(this.place, { end: 63 })) refuseNewerFormat(start);
    }
    const record = [...parts];
    const mode = this.#mode();
    try {
      await this.#replace(this.#position + 1, record, mode);
    } catch (error) {
      if (!['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code!)) throw error;
      // The log itself may be what fills the disk. A crash from here on leaves no file, which opens as empty too.
      await this.#closeHandle();
      await rm(this.place, { force: true });
      await this.#replace(this.#position + 1, record, mode);
    }
    return this.#position;
  }

  async close(): Promise<void> {
    const release = this.#release;
    this.#release = this.#length = undefined;
    await this.#closeHandle().finally(release);
  }

  /** A log that its owner has made private stays so. */
  #mode(): number | undefined {
    return statSync(this.place, { throwIfNoEntry: false })?.mode;
  }

  async #replace(position: number, parts: Iterable<string>, mode = this.#mode()): Promise<void> {
    let length: number;
    try {
      const handle = await open(this.#draft, 'w', mode);
      try {
        length = await writeLines(handle, await writeLines(handle, 0, [titleLine(position)]), linesOf(position, parts));
        await handle.sync();
      } finally {
        await handle.close();
      }
      // Windows does not replace a file that is open.
      await this.#closeHandle();
      await rename(this.#draft, this.place);
    } catch (error) {
      await this.#removeDraft();
      throw error;
    }
    this.#length = length;
    this.#position = position;
    this.#torn = false;
    this.#renamed = true;
    await this.#syncName();
  }

  /** A draft that stays does no harm: it is never read. */
  async #removeDraft(): Promise<void> {
    await rm(this.#draft, { force: true }).catch(() => {});
  }

  async #syncName(): Promise<void> {
    if (this.#renamed) await syncDirectory(this.#directory);
    this.#renamed = false;
  }

  async #closeHandle(): Promise<void> {
    const handle = this.#handle;
    this.#handle = undefined;
    await handle?.close();
  }
}
