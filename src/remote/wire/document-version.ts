import type { Data } from '../../values.js';

/** What tells one version of a document from another. Sequence numbers start again in each index behind an alias. */
export interface VersionId {
  /** The index that holds the document. A proxy may leave it out. */
  readonly index?: string;
  readonly primaryTerm: number;
  /** -1 if the document was not found: a read does not tell when it was deleted. */
  readonly seqNo: number;
}

/** One state of one document on the server. */
export interface Version extends VersionId {
  readonly id: string;
  /** `undefined` if the document does not exist. */
  readonly doc: Data | undefined;
  readonly version: number;
}

/** The newest version, as it is read just before a write. */
export interface BaseVersion extends Version {
  /** The text of the `_source`, as the server has it. */
  readonly source?: string;
}

/** The fields that describe a document in the replies of `_mget`, `_search` and `_bulk`. */
export interface RawVersion {
  readonly _index?: string;
  readonly _id: string;
  readonly _routing?: string;
  readonly _source?: unknown;
  readonly _version: number;
  readonly _seq_no: number;
  readonly _primary_term: number;
}

export function versionOf<D extends Data | undefined>(id: string, doc: D, raw: RawVersion): Version & { doc: D } {
  return { id, doc, index: raw._index, version: raw._version, seqNo: raw._seq_no, primaryTerm: raw._primary_term };
}

export function absent(id: string): Version {
  return { id, doc: undefined, version: 0, seqNo: -1, primaryTerm: 0 };
}

export function inSameIndex(a: VersionId, b: VersionId): boolean {
  return a.index === b.index || !a.index || !b.index;
}

/** Negative if `a` is the older, 0 if they are the same, and `undefined` if they cannot be put in order. */
export function compareVersions(a: VersionId | undefined, b: VersionId | undefined): number | undefined {
  if (!a || !b || !(a.seqNo >= 0 && b.seqNo >= 0) || !inSameIndex(a, b)) return undefined;
  return a.primaryTerm - b.primaryTerm || a.seqNo - b.seqNo;
}

/** Whether both are the same version, or both say that there is no document. */
export function sameVersion(a: VersionId, b: VersionId): boolean {
  return (a.seqNo < 0 && b.seqNo < 0) || compareVersions(a, b) === 0;
}
