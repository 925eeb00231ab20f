import { type Data, isRecord } from '../values.js';
import type { StoredRecord } from './backend.js';
import { DocumentJson } from './document-json.js';
import { ANY_SEQ_NO, DELETE, EVICT, EXTERNAL, KIND, Operation, PUT, REINSERTED } from './operation.js';
import { type Header, type LogRecord, OPERATION_SIZE, type OperationTuple } from './records.js';
import { runInSlices, Slicer, type Slices, SMALL_JOB_WORK } from './slicer.js';
import { damage } from './storage-fault.js';

/** A record's header and arrays take about as long to read as this many bytes of documents. */
const RECORD_WORK = 256;

function isCount(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

function isHeader(value: unknown): value is Header {
  if (!isRecord(value) || !isCount(value.next)) return false;
  if (value.type === 'clear') return true;
  if (!isCount(value.epoch)) return false;
  return value.type === 'point' || (value.type === 'group' && isCount(value.base) && Number.isFinite(value.time));
}

function isOperation(value: unknown): value is OperationTuple {
  if (!Array.isArray(value) || value.length !== 7) return false;
  const flags = value[0];
  const kind = flags & KIND;
  if (flags !== (flags & (KIND | EXTERNAL | REINSERTED)) || typeof value[1] !== 'string' || !value[1]) return false;
  if (!isCount(value[2]) || !isCount(value[4])) return false;
  if (!isCount(value[3]) && !(kind === EVICT && value[3] === ANY_SEQ_NO)) return false;
  if (kind === PUT) return (value[5] === null || typeof value[5] === 'number') && isRecord(value[6]);
  return value[6] === null && (kind === EVICT || (kind === DELETE && typeof value[5] === 'number'));
}

function unreadable(position: number): never {
  throw damage(`record ${position} is unreadable`);
}

function parse(part: string, position: number): unknown {
  try {
    return JSON.parse(part);
  } catch {
    return unreadable(position);
  }
}

export function headerOf({ position, parts }: StoredRecord): Header {
  const header = Array.isArray(parts) && parse(parts[0], position);
  return isHeader(header) ? header : unreadable(position);
}

/** About how many bytes the records take. A damaged one may be any value, and counts as none. */
export function sizeOf(records: readonly Pick<StoredRecord, 'parts'>[]): number {
  let size = 0;
  for (const { parts } of records) if (Array.isArray(parts)) for (const part of parts) size += part?.length ?? 0;
  return size;
}

function decodePart(part: string, position: number, operations: Operation[]): void {
  const tuples = parse(part, position);
  if (!Array.isArray(tuples)) return unreadable(position);
  const json = new DocumentJson();
  for (const tuple of tuples) {
    if (!isOperation(tuple)) return unreadable(position);
    json.size = OPERATION_SIZE + tuple[1].length;
    const doc = (json.unpack(tuple[6]) as Data | null) ?? undefined;
    const operation = new Operation(tuple[0], tuple[1], tuple[2], tuple[3], tuple[4], tuple[5] ?? undefined, doc);
    operation.size = json.size;
    operations.push(operation);
  }
}

function* decodeInto(records: LogRecord[], stored: readonly StoredRecord[], slicer: Slicer): Slices {
  for (const record of stored) {
    const { position, parts } = record;
    const operations: Operation[] = [];
    records.push({ position, header: headerOf(record), operations });
    for (let i = 1; i < parts.length; i++) {
      // Counted beforehand, so that a slice never takes a second large part.
      if (slicer.spend(RECORD_WORK + String(parts[i]).length)) yield;
      decodePart(parts[i], position, operations);
    }
  }
}

/** Parses and checks records as they arrive, and throws if any is damaged. The slicer is for the rest of the job. */
export async function decodeRecords(
  pages: AsyncIterable<StoredRecord[]>,
): Promise<{ records: LogRecord[]; slicer: Slicer }> {
  const records: LogRecord[] = [];
  let waiting: StoredRecord[] = [];
  let slicer: Slicer | undefined;
  for await (const page of pages) {
    waiting = waiting.concat(page);
    if (!slicer && sizeOf(waiting) <= SMALL_JOB_WORK) continue;
    await runInSlices(decodeInto(records, waiting.splice(0), (slicer ??= new Slicer())));
  }
  // A small load has room in its first slice to be both parsed and applied.
  slicer ??= new Slicer(2 * SMALL_JOB_WORK);
  await runInSlices(decodeInto(records, waiting, slicer));
  return { records, slicer };
}
