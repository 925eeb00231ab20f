// What records say, and how they are written. docs/storage-format.md describes them.
import { DocumentJson } from './document-json.js';
import type { Operation } from './operation.js';
import type { Slicer, Slices } from './slicer.js';

/** A part ends once it is about this large, so that no string grows with the index. */
const PART_SIZE = 256 * 1024;
/** About how many bytes an operation takes besides its id and its document. */
export const OPERATION_SIZE = 24;

/** `next` is the first `seqNo` after the record. `epoch` is the position of the last clear, or 0. */
export type Header = GroupHeader | Readonly<{ type: 'point'; epoch: number; next: number } | ClearHeader>;
export type GroupHeader = Readonly<{ type: 'group'; epoch: number; base: number; next: number; time: number }>;
export type ClearHeader = Readonly<{ type: 'clear'; next: number }>;

export interface LogRecord {
  readonly position: number;
  readonly header: Header;
  readonly operations: readonly Operation[];
}

/** A record that is ready to be stored, and has no position yet. */
export interface EncodedRecord extends Omit<LogRecord, 'position'> {
  readonly parts: readonly string[];
}

/** An operation as JSON. */
export type OperationTuple = [
  flags: number,
  id: string,
  version: number,
  seqNo: number,
  order: number,
  time: number | null,
  doc: unknown,
];

interface Part {
  readonly text: string;
  readonly operations: Operation[];
}

/** Takes operations from the iterator until they fill a part, and notes each one's size. */
function nextPart(iterator: Iterator<Operation>): Part | undefined {
  const json = new DocumentJson();
  const operations: Operation[] = [];
  const tuples: OperationTuple[] = [];
  for (let step; json.size < PART_SIZE && !(step = iterator.next()).done; ) {
    const operation = step.value;
    const { flags, id, version, seqNo, order, time = null, doc = null } = operation;
    const before = json.size;
    json.size += OPERATION_SIZE + id.length;
    tuples.push([flags, id, version, seqNo, order, time, json.pack(doc)]);
    operation.size = json.size - before;
    operations.push(operation);
  }
  return tuples.length ? { text: JSON.stringify(tuples), operations } : undefined;
}

/** The parts that hold some operations, made as they are asked for. */
export function* encodeOperations(operations: Iterator<Operation>): Generator<string> {
  for (let part; (part = nextPart(operations)); ) yield part.text;
}

/**
 * The records of one group, to be stored together. All but the last leave the log's `next` as it is, so that each
 * applies with the same shift.
 */
export function* encodeGroup(
  header: GroupHeader,
  operations: Iterator<Operation>,
  partsPerRecord: number,
  slicer: Slicer,
): Slices<EncodedRecord[]> {
  const partLists: Part[][] = [[]];
  for (let part; (part = nextPart(operations)); ) {
    if (partLists.at(-1)!.length < partsPerRecord) partLists.at(-1)!.push(part);
    else partLists.push([part]);
    if (slicer.spend(Math.max(PART_SIZE, part.text.length))) yield;
  }
  return partLists.map((parts, i) => {
    const own = i < partLists.length - 1 ? { ...header, next: header.base } : header;
    return {
      header: own,
      operations: ([] as Operation[]).concat(...parts.map((part) => part.operations)),
      parts: [JSON.stringify(own), ...parts.map((part) => part.text)],
    };
  });
}
