import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { changedFromOutside } from './file-stamp.js';
import { addToDigest, linesOf } from './lines.js';
import type { LogEnd } from './log-parser.js';

/** Lines are written once this many bytes have gathered, and the event loop turns during each write. */
const WRITE_SIZE = 128 * 1024;

/** Writes at the end of a file, and fails rather than mix its bytes with those of another writer. */
export class LineWriter {
  /** The size of the file once the current write has ended. After a failure, no byte beyond this is ours. */
  size: number;
  readonly #handle: FileHandle;
  #batch: Buffer[] = [];
  #batchSize = 0;

  constructor(handle: FileHandle, size: number) {
    this.#handle = handle;
    this.size = size;
  }

  /** Puts bytes before the next record. */
  add(bytes: Buffer): void {
    this.#batch.push(bytes);
    this.#batchSize += bytes.length;
  }

  /** `digest` is that of the lines before the record. */
  async writeRecord(position: number, parts: Iterable<string>, digest: number): Promise<LogEnd> {
    for (const line of linesOf(position, parts)) {
      digest = addToDigest(digest, line);
      this.add(line);
      if (this.#batchSize >= WRITE_SIZE) await this.#writeBatch();
    }
    if (this.#batchSize) await this.#writeBatch();
    return { length: this.size, position, digest };
  }

  async #writeBatch(): Promise<void> {
    const handle = this.#handle;
    const bytes = this.#batch.length > 1 ? Buffer.concat(this.#batch) : this.#batch[0];
    const offset = this.size;
    this.#batch = [];
    this.#batchSize = 0;
    if (fstatSync(handle.fd).size !== offset) throw changedFromOutside();
    this.size += bytes.length;
    // A disk that is nearly full takes part of a write before it refuses.
    for (let at = 0; at < bytes.length; ) {
      at += (await handle.write(bytes, at, bytes.length - at, offset + at)).bytesWritten;
    }
    const { size } = fstatSync(handle.fd);
    if (size === this.size) return;
    // Two writers passed the check at the same moment. The one whose bytes landed second takes them back.
    if (size > this.size && this.#endsWith(bytes, size)) ftruncateSync(handle.fd, size - bytes.length);
    this.size = offset;
    throw changedFromOutside();
  }

  #endsWith(bytes: Buffer, size: number): boolean {
    const tail = Buffer.alloc(bytes.length);
    readSync(this.#handle.fd, tail, 0, tail.length, size - tail.length);
    return tail.equals(bytes);
  }
}
