import type { Row } from '../view.js';

/** One object of a `nested` field. Its `doc` holds that object alone, under the field's whole path. */
export interface NestedRow extends Row {
  readonly path: string;
  /** The document, or the object of the next `nested` field outward. */
  readonly parent: Row;
  /** Its place among the parent's objects at this path. */
  readonly offset: number;
}

/** The `nested` path that a row is an object of, or `''` for a document. */
export const scopeOf = (row: Row): string => (row as Partial<NestedRow>).path ?? '';
