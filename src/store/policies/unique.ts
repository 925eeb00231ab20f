import { describe, NeartimeError } from '../../errors.js';
import type { Field } from '../../search/mapping/field.js';
import { listOf, type Term } from '../../search/values.js';
import type { Row } from '../../search/view.js';

/** Who holds each value of one unique field. Each value of an array counts, and a missing value does not. */
export class UniqueField {
  /** An id is listed as often as its document has the value. Others join it only from storage or another tab. */
  readonly #holders = new Map<Term, string[]>();

  constructor(
    readonly path: string,
    readonly field: Field,
  ) {}

  /** Throws if `row` takes a value that another document holds. What its id held already, it may keep. */
  check(row: Row, index: string): void {
    for (const value of listOf(this.field.values(row))) {
      const ids = this.#holders.get(value);
      if (!ids || ids.includes(row.id)) continue;
      const message = `${describe(value)} is taken by id "${ids[0]}"; use another value, or change that document first`;
      throw new NeartimeError('unique_violation', message, { index, id: row.id, path: this.path });
    }
  }

  replace(old: Row | undefined, row: Row | undefined): void {
    const all = this.#holders;
    for (const value of listOf(old && this.field.values(old))) {
      const holders = all.get(value)!;
      holders.splice(holders.indexOf(old!.id), 1);
      if (!holders.length) all.delete(value);
    }
    for (const value of listOf(row && this.field.values(row))) {
      if (!all.get(value)?.push(row!.id)) all.set(value, [row!.id]);
    }
  }
}
