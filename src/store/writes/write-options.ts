import { Input } from '../../input.js';
import { toId } from './ids.js';
import type { Refresh } from '../types/writes.js';

/** The checked options of one write. */
export interface Conditions {
  readonly id?: string;
  readonly ttl?: number;
  readonly ifSeqNo?: number;
  readonly version?: number;
  /** Whether an external version may equal the stored one. */
  readonly orEqual?: boolean;
  readonly upsert?: unknown;
}

export type Verb = 'put' | 'create' | 'update' | 'delete';

const VERSION_OPTIONS = ['ifSeqNo', 'version', 'versionType'];

export const VERB_OPTIONS: Readonly<Record<Verb, readonly string[]>> = {
  put: ['id', 'ttl', ...VERSION_OPTIONS],
  create: ['id', 'ttl'],
  update: ['upsert', 'ttl', 'ifSeqNo'],
  delete: VERSION_OPTIONS,
};

export const REFRESH_OPTIONS = ['refresh', 'signal'];

export const NO_CONDITIONS: Conditions = {};

export function readConditions(options: Input): Conditions {
  const read = <V>(key: string, parse: (input: Input) => V): V | undefined => {
    const input = options.at(key);
    return input.value === undefined ? undefined : parse(input);
  };
  const versionType = read('versionType', (input) => input.choice(['external', 'external_gte']));
  const conditions: Conditions = {
    id: read('id', ({ value, index, path }) => toId(value, index!, 'invalid_request', path)),
    ttl: read('ttl', (input) => input.duration(1)),
    ifSeqNo: read('ifSeqNo', (input) => input.integer()),
    version: read('version', (input) => input.integer()),
    orEqual: versionType === 'external_gte',
    // Not through `at`, which would take a document with a `toJSON` for a scalar.
    upsert: (options.value as Conditions | null | undefined)?.upsert,
  };
  if ((conditions.version === undefined) !== !versionType) {
    options.at('version').fail('version and versionType go together; to guard against other writes use ifSeqNo');
  }
  if (conditions.ifSeqNo !== undefined && (versionType || conditions.upsert !== undefined)) {
    options.at('ifSeqNo').fail('cannot be combined with version or upsert');
  }
  return conditions;
}

export function readRefresh(options: Input): Refresh {
  const input = options.at('refresh');
  const { value = false } = input;
  if (typeof value === 'boolean' || value === '' || value === 'wait_for') return value;
  return input.expected('false, true, "" or "wait_for"');
}

export function readSignal(options: Input): AbortSignal | undefined {
  const input = options.at('signal');
  const signal = input.value as AbortSignal | undefined;
  if (!input.given) return undefined;
  return typeof signal!.addEventListener === 'function' ? signal : input.expected('an AbortSignal');
}

/** An options object, with its keys checked. */
export function optionsOf(options: unknown, index: string, known: readonly string[]): Input {
  const input = new Input(options, index);
  input.keys(known, 'option');
  return input;
}
