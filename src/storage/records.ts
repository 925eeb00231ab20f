import { type Data, isRecord } from '../values.js';
import type { StoredRecord } from './backend.js';
import { damage } from './storage-fault.js';
import { ANEW, ANY, DELETE, EVICT, EXTERNAL, KIND, Operation, PUT } from './operation.js';
import { Values } from './document-json.js';

/** A part ends once it weighs this much, so that no string grows with the index. */
const PART_WEIGHT = 256 * 1024;
const OPERATION_WEIGHT = 24;

/** `next` is the first `seqNo` after the record. `epoch` is the position of the last clear, or 0. */
export type Header = Readonly<
  | { type: 'group'; epoch: number; base: number; next: number; time: number }
  | { type: 'point'; epoch: number; next: number }
  | { type: 'clear'; next: number }
>;

export interface LogRecord {
  readonly position: number;
  readonly header: Header;
  readonly operations: Iterable<Operation>;
}

type Time = number | null;
type Row = [flags: number, id: string, version: number, seqNo: number, order: number, time: Time, doc: unknown];

/** The parts of a record, made as they are asked for. It also notes each operation's weight. */
export function* encode(header: Header, operations: Iterable<Operation> = []): Generator<string> {
  yield JSON.stringify(header);
  const values = new Values();
  let rows: Row[] = [];
  for (const operation of operations) {
    const { flags, id, version, seqNo, order, time = null, doc = null } = operation;
    const before = values.weight;
    values.weight += OPERATION_WEIGHT + id.length;
    rows.push([flags, id, version, seqNo, order, time, values.pack(doc)]);
    operation.weight = values.weight - before;
    if (values.weight < PART_WEIGHT) continue;
    yield JSON.stringify(rows);
    rows = [];
    values.weight = 0;
  }
  if (rows.length) yield JSON.stringify(rows);
}

function isCount(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

function isHeader(value: unknown): value is Header {
  if (!isRecord(value) || !isCount(value.next)) return false;
  if (value.type === 'clear') return true;
  if (!isCount(value.epoch)) return false;
  return value.type === 'point' || (value.type === 'group' && isCount(value.base) && Number.isFinite(value.time));
}

function isRow(value: unknown): value is Row {
  if (!Array.isArray(value) || value.length !== 7) return false;
  const flags = value[0];
  const kind = flags & KIND;
  if (flags !== (flags & (KIND | EXTERNAL | ANEW)) || typeof value[1] !== 'string' || !value[1]) return false;
  if (!isCount(value[2]) || !isCount(value[4])) return false;
  if (!isCount(value[3]) && !(kind === EVICT && value[3] === ANY)) return false;
  if (kind === PUT) return (value[5] === null || typeof value[5] === 'number') && isRecord(value[6]);
  return value[6] === null && (kind === EVICT || (kind === DELETE && typeof value[5] === 'number'));
}

export function decode({ position, parts }: StoredRecord): LogRecord {
  const unreadable = (): never => {
    throw damage(`record ${position} is unreadable`);
  };
  const parse = (part: string): unknown => {
    try {
      return JSON.parse(part);
    } catch {
      return unreadable();
    }
  };
  const header = Array.isArray(parts) && parse(parts[0]);
  if (!isHeader(header)) return unreadable();
  const values = new Values();
  const operations: Operation[] = [];
  for (const part of parts.slice(1)) {
    const rows = parse(part);
    if (!Array.isArray(rows)) return unreadable();
    for (const row of rows) {
      if (!isRow(row)) return unreadable();
      values.weight = OPERATION_WEIGHT + row[1].length;
      const doc = values.unpack(row[6]) as Data | null;
      const operation = new Operation(row[0], row[1], row[2], row[3], row[4], row[5] ?? undefined, doc ?? undefined);
      operation.weight = values.weight;
      operations.push(operation);
    }
  }
  return { position, header, operations };
}
