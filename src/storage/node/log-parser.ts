import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import type { StoredRecord } from '../backend.js';
import { damage } from '../storage-fault.js';
import { type FileStamp, stampOfHandle } from './file-stamp.js';
import { addToDigest, NEWLINE, readLine, readTitle } from './lines.js';

/** The smallest unit that a disk writes. */
const SECTOR = 512;
/** Checking this much takes a millisecond or a few, and the event loop turns before the next read. */
const READ_SIZE = 256 * 1024;

/** The end of a file's last whole record. Anything beyond it is a torn record. */
export interface LogEnd {
  /** In bytes. */
  readonly length: number;
  readonly position: number;
  /** A hash of all lines up to here. */
  readonly digest: number;
  /** True if the last line is whole but for its newline, which some editors trim. */
  readonly lacksNewline?: boolean;
}

/** Reads a log file from chunks of any size, in one pass. */
class LogParser {
  readonly records: StoredRecord[] = [];
  end: LogEnd = { length: 0, position: 0, digest: 0 };
  /** The position of the record that the file was created with. That one cannot be torn. */
  #first: number | undefined;
  #offset = 0;
  #digest = 0;
  #parts: string[] = [];
  #unfinishedLine: Buffer[] = [];
  #torn = false;
  /** Where the first empty line is. They are allowed only at the end of the file. */
  #blankAt: number | undefined;

  push(chunk: Buffer): void {
    let start = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, start) + 1); start = end) {
      const piece = chunk.subarray(start, end);
      const line = this.#unfinishedLine.length ? Buffer.concat([...this.#unfinishedLine.splice(0), piece]) : piece;
      if (this.#first === undefined) this.#takeTitle(line);
      else this.#takeLine(line.subarray(0, -1), false);
      this.#offset += line.length;
    }
    if (start < chunk.length) this.#unfinishedLine.push(chunk.subarray(start));
  }

  finish(): void {
    const rest = Buffer.concat(this.#unfinishedLine);
    if (this.#first === undefined) this.#takeTitle(rest);
    if (readLine(rest)) this.#takeLine(rest, true);
    else if (rest.at(-1) && readLine(rest.subarray(0, -1))) throw damage('its last newline is overwritten');
    if (this.#first && !this.records.length) throw damage('its commit point is cut short');
  }

  #takeTitle(bytes: Buffer): void {
    this.#first = readTitle(bytes);
    this.end = { length: bytes.length, position: Math.max(0, this.#first - 1), digest: 0 };
  }

  #takeLine(bytes: Buffer, lacksNewline: boolean): void {
    const line = readLine(bytes);
    if (!line && !bytes.toString().trim()) return void (this.#blankAt ??= this.#offset);
    if (!line && (this.#torn || this.#hasHole(bytes))) return void (this.#torn = true);
    if (this.#blankAt !== undefined) throw damage(`the line at byte ${this.#blankAt} is empty`);
    const position = this.end.position + 1;
    if (line?.position !== position || (!this.#torn && line.number !== this.#parts.length)) {
      const fault = line ? 'out of place' : isUtf8(bytes) ? 'not intact' : 'not UTF-8';
      throw damage(`the line at byte ${this.#offset} is ${fault}`);
    }
    if (this.#torn) return;
    this.#parts.push(line.text);
    this.#digest = addToDigest(this.#digest, bytes);
    if (!line.last) return;
    this.records.push({ position, parts: this.#parts.splice(0) });
    const length = this.#offset + bytes.length + (lacksNewline ? 0 : 1);
    this.end = { length, position, digest: this.#digest, lacksNewline };
  }

  /** After a power cut, sectors of the last record that never reached the disk read as zeros. JSON has none. */
  #hasHole(bytes: Buffer): boolean {
    const start = bytes.indexOf(0);
    if (start < 0) return false;
    let end = start;
    while (bytes[end] === 0) end++;
    const from = this.#offset + start;
    return (from === this.end.length || from % SECTOR === 0) && (this.#offset + end) % SECTOR === 0;
  }
}

/** Reads and checks a whole log. The stamp is from before the reading, so a change made meanwhile shows later. */
export async function parseLog(path: string): Promise<{ records: StoredRecord[]; end: LogEnd; stamp: FileStamp }> {
  const handle = await open(path, 'r');
  try {
    const stamp = stampOfHandle(handle);
    const readAt = async (offset: number): Promise<Buffer> => {
      const buffer = Buffer.allocUnsafe(Math.min(READ_SIZE, stamp.size - offset));
      return buffer.subarray(0, (await handle.read(buffer, 0, buffer.length, offset)).bytesRead);
    };
    const parser = new LogParser();
    for (let offset = 0, chunk = await readAt(0); chunk.length; ) {
      // The next chunk is read while this one is checked.
      const next = readAt((offset += chunk.length));
      next.catch(() => {});
      parser.push(chunk);
      chunk = await next;
    }
    parser.finish();
    return { records: parser.records, end: parser.end, stamp };
  } finally {
    await handle.close();
  }
}
