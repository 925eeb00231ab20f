import { warnOnce } from '../../warn-once.js';
import { listOf } from '../../values.js';
import type { Row } from '../view.js';
import type { Field } from './field.js';

type VersionedRow = Row & { readonly version?: number; readonly seqNo?: number };

/** Fields of a server's own that it refuses to search. */
const UNSEARCHABLE = ['_source', '_field_names', '_doc_count', '_nested_path'];

/** The mapped fields of a row that hold a value which does not fit, and which the index therefore left out. */
function ignoredIn(row: Row, fields: ReadonlyMap<string, Field>): string[] {
  const ignores = ({ type, raw, convert }: Field): boolean =>
    type !== 'keyword' && listOf(raw(row)).some((value) => value !== '' && convert(value) === undefined);
  return [...fields].filter(([, field]) => ignores(field)).map(([path]) => path);
}

/** Lets `_version`, `_seq_no`, `_index` and `_ignored` be read in documents that have no field of that name. */
export function withMetadata(
  name: string,
  own: Field['raw'],
  { fields }: { readonly fields: ReadonlyMap<string, Field> },
  index: string | undefined,
): Field['raw'] {
  if (name === '_version') return (row: VersionedRow) => own(row) ?? row.version;
  if (name === '_seq_no') return (row: VersionedRow) => own(row) ?? row.seqNo;
  if (name === '_index') return (row) => own(row) ?? index;
  if (name === '_ignored') return (row) => own(row) ?? ignoredIn(row, fields);
  if (UNSEARCHABLE.includes(name)) {
    warnOnce(`a server refuses to search "${name}"; here it finds only documents with a field of that name`);
  }
  return own;
}
