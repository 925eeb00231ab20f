import { isError, NeartimeError } from '../../errors.js';
import { Input } from '../../input.js';
import { scalarOf } from '../../instances/scalar-of.js';
import { type Data, isRecord } from '../../values.js';
import type { IdRule } from './ids.js';
import type { BulkFailure, BulkResult, WriteResult } from '../types/writes.js';
import { type Conditions, NO_CONDITIONS, readConditions, type Verb, VERB_OPTIONS } from './write-options.js';
import type { Writer } from './writer.js';

const VERBS = Object.keys(VERB_OPTIONS) as Verb[];

/** The verb of an op without options. Most ops have none, and skip the slower `readOp`. */
function bareVerb(op: Data): Verb | undefined {
  let keys = 0;
  for (const key in op) if (op[key] !== undefined) keys++;
  if (keys === 2) return op.update !== undefined && op.with !== undefined ? 'update' : undefined;
  if (keys !== 1) return undefined;
  if (op.put !== undefined) return 'put';
  return op.delete !== undefined ? 'delete' : op.create !== undefined ? 'create' : undefined;
}

/** Checks an op's verb and options. */
export function readOp(op: Input): [Verb, Conditions] {
  const keys = op.keys();
  const [verb, other] = VERBS.filter((each) => keys.includes(each));
  if (!verb || other) op.fail(`expected exactly one of ${VERBS.join(', ')} with a value`);
  op.keys([verb, ...VERB_OPTIONS[verb], ...(verb === 'update' ? ['with'] : [])], 'option');
  return [verb, readConditions(op)];
}

function applyOp(writer: Writer, op: Data, position: number, index: string): WriteResult {
  let verb = isRecord(op) ? bareVerb(op) : undefined;
  let conditions = NO_CONDITIONS;
  if (!verb) [verb, conditions] = readOp(new Input(op, index, 'invalid_request', `ops[${position}]`));
  if (verb === 'put') return writer.put(op.put, conditions);
  if (verb === 'create') return writer.put(op.create, conditions, true);
  return verb === 'update' ? writer.update(op.update, op.with, conditions) : writer.delete(op.delete, conditions);
}

/** The id that a failed op was about, as far as that can be told. */
export function intendedId(ids: IdRule, op: Data): string | undefined {
  try {
    const id = scalarOf(op.update ?? op.delete ?? op.id ?? ids.read((op.put ?? op.create) as Data));
    return typeof id === 'string' || typeof id === 'number' ? String(id) : undefined;
  } catch {
    return undefined;
  }
}

export function failureOf(thrown: unknown, id: string | undefined, index: string): BulkFailure {
  if (thrown instanceof NeartimeError) return { id: id ?? thrown.id, error: thrown };
  const message = `the op threw: ${isError(thrown) ? thrown.message : String(thrown)}`;
  return { id, error: new NeartimeError('invalid_request', message, { index, id, cause: thrown }) };
}

export function bulk(writer: Writer, ops: Input, atomic: boolean): BulkResult {
  const list = Array.isArray(ops.value) ? (ops.value as Data[]) : ops.expected('an array of ops');
  const index = ops.index!;
  const applyAll = (): BulkResult => {
    const items: (WriteResult | BulkFailure)[] = [];
    let errors = false;
    for (let i = 0; i < list.length; i++) {
      try {
        items.push(applyOp(writer, list[i], i, index));
      } catch (error) {
        if (atomic) throw error;
        errors = true;
        items.push(failureOf(error, intendedId(writer.ids, list[i]), index));
      }
    }
    return { errors, items };
  };
  return atomic ? writer.atomically(applyAll) : applyAll();
}

/** The highest `seqNo` among the items that succeeded, or -1. */
export function lastSeqNo({ items }: BulkResult): number {
  return items.reduce((last, item) => ('seqNo' in item ? Math.max(last, item.seqNo) : last), -1);
}
