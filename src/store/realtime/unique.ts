import { describe, NeartimeError } from '../../errors.js';
import type { Field } from '../../search/mapping/field.js';
import { listOf, type Term } from '../../values.js';
import type { Row } from '../../search/view.js';

/** Who holds each value of one unique field. Each value of an array counts, and a missing value does not. */
export class UniqueField {
  /** Several only if they came from storage or another tab, which cannot be refused. */
  readonly #holders = new Map<Term, string | Set<string>>();

  constructor(
    readonly path: string,
    readonly field: Field,
  ) {}

  /** Throws if `row` takes a value that another document holds. What `old` held already, it may keep. */
  check(row: Row, old: Row | undefined, index: string): void {
    for (const value of listOf(this.field.values(row))) {
      const holders = this.#holders.get(value);
      const heldAlready = holders === row.id || (old && typeof holders === 'object' && holders.has(row.id));
      if (holders === undefined || heldAlready) continue;
      const [holder] = typeof holders === 'string' ? [holders] : holders;
      const message = `${describe(value)} is taken by id "${holder}"; use another value, or change that document first`;
      throw new NeartimeError('unique_violation', message, { index, id: row.id, path: this.path });
    }
  }

  replace(old: Row | undefined, row: Row | undefined): void {
    const all = this.#holders;
    for (const value of listOf(old && this.field.values(old))) {
      const holders = all.get(value);
      const freed = typeof holders === 'object' ? holders.delete(old!.id) && !holders.size : holders === old!.id;
      if (freed) all.delete(value);
    }
    for (const value of listOf(row && this.field.values(row))) {
      const holders = all.get(value) ?? row!.id;
      if (typeof holders === 'object') holders.add(row!.id);
      else all.set(value, holders === row!.id ? holders : new Set([holders, row!.id]));
    }
  }
}
