// The lines of a log file. docs/storage-format.md describes them.
import zlib from 'node:zlib';
import { FORMAT_VERSION } from '../backend.js';
import { damage, newerFormat, StorageFault } from '../storage-fault.js';

export const NEWLINE = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const CHECKSUM_LENGTH = 8;
const LABEL = /^([0-9a-f]{8}) (\d{1,16}) (\d{1,10})([+.]) /;
/** No title, and no label before a line's JSON, is longer, even in UTF-16. */
export const LONGEST_LABEL = 64;

/** Node has `crc32` from 20.15 on. A gzip stream ends with the same sum. */
function checksum(bytes: Buffer): string {
  const sum = zlib.crc32?.(bytes) ?? zlib.gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();
  return sum.toString(16).padStart(CHECKSUM_LENGTH, '0');
}

/** Adds a line to a hash of the lines before it. The line's own checksum stands for its bytes. */
export function addToDigest(digest: number, line: Buffer): number {
  return (Math.imul(digest, 31) + parseInt(line.toString('latin1', 0, CHECKSUM_LENGTH), 16)) | 0;
}

/** `first` is the position of the record that the file is created with, or 0 if it is created empty. */
export function titleLine(first: number): Buffer {
  return Buffer.from(`neartime ${FORMAT_VERSION} ${first}\n`);
}

/** The start of a file as text, without the byte-order mark that an editor may have added. */
function titleText(start: Buffer): string {
  return start.toString('utf8', 0, LONGEST_LABEL).replace(/^\ufeff/, '');
}

export function refuseNewerFormat(start: Buffer): void {
  const title = /^neartime (\d+)\s/.exec(titleText(start));
  if (title && +title[1] > FORMAT_VERSION) throw newerFormat();
}

/** Returns the position that `titleLine` was given. */
export function readTitle(line: Buffer): number {
  refuseNewerFormat(line);
  const text = titleText(line);
  const title = /^neartime 1 (\d{1,16})\r?\n/.exec(text);
  if (title) return +title[1];
  if (/n\0+e\0+a\0+r\0+t/.test(text)) {
    throw new StorageFault('was saved again as UTF-16 or UTF-32 and was left as it is; convert it back to UTF-8');
  }
  throw damage(/^neartime 1 \d+\r/.test(text) ? 'its line ends were changed to CR' : 'it has no title line');
}

/** One line for each part of a record. */
export function* linesOf(position: number, parts: Iterable<string>): Generator<Buffer> {
  const iterator = parts[Symbol.iterator]();
  for (let part = iterator.next(), number = 0; !part.done; number++) {
    const text = part.value;
    part = iterator.next();
    const line = Buffer.from(`00000000 ${position} ${number}${part.done ? '.' : '+'} ${text}\n`);
    line.write(checksum(line.subarray(CHECKSUM_LENGTH, -1)), 'latin1');
    yield line;
  }
}

export interface Line {
  readonly position: number;
  /** Which part of its record it holds, from 0. */
  readonly number: number;
  readonly last: boolean;
  readonly text: string;
}

/** Reads a line without its newline, or returns `undefined` if it is not intact. Git and editors may add a CR. */
export function readLine(bytes: Buffer): Line | undefined {
  const end = bytes[bytes.length - 1] === CARRIAGE_RETURN ? bytes.length - 1 : bytes.length;
  const label = LABEL.exec(bytes.toString('latin1', 0, LONGEST_LABEL));
  if (!label || label[1] !== checksum(bytes.subarray(CHECKSUM_LENGTH, end))) return undefined;
  const text = bytes.toString('utf8', label[0].length, end);
  return { position: +label[2], number: +label[3], last: label[4] === '.', text };
}
