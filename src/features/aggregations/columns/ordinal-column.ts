import type { Field } from '../../../search/mapping/field.js';
import { fieldIndexOf, type Row, type Segment } from '../../../search/view.js';
import type { Term } from '../../../values.js';
import { Column, withRoom } from './column.js';

/** The ordinal of a row that has no value. */
export const NO_TERM = 0;

/** New segments leave a dictionary this large alone, so the terms of deleted rows go when its segments do. */
const FULL_DICTIONARY = 2 ** 15;

/** Numbers the terms of a field. Segments share one, so their counts add up without looking at a term. */
export class Dictionary {
  /** By ordinal. */
  readonly terms: Term[] = [''];
  /** By ordinal. An unmapped `Date` and the number of its milliseconds are one term, but are shown differently. */
  readonly isDate: boolean[] = [false];
  readonly #ordinals = new Map<Term, number>();
  readonly #dateOrdinals = new Map<Term, number>();

  ordinalOf(term: Term, isDate: boolean): number {
    const ordinals = isDate ? this.#dateOrdinals : this.#ordinals;
    let ordinal = ordinals.get(term);
    if (ordinal === undefined) {
      ordinals.set(term, (ordinal = this.terms.push(term) - 1));
      this.isDate.push(isDate);
    }
    return ordinal;
  }
}

const currentDictionaries = new WeakMap<Field, Dictionary>();

/** Whether a term came from an unmapped `Date`. */
export function isUnmappedDate(field: Field, raw: unknown): boolean {
  return typeof raw === 'object' && field.type === 'unmapped';
}

/** The distinct terms of each row, as ordinals. */
export class OrdinalColumn extends Column {
  ordinals = new Int32Array(16);
  readonly dictionary: Dictionary;
  readonly #field: Field;

  constructor(field: Field) {
    super();
    const current = currentDictionaries.get(field);
    this.dictionary = current && current.terms.length < FULL_DICTIONARY ? current : new Dictionary();
    currentDictionaries.set(field, this.dictionary);
    this.#field = field;
  }

  protected addEntries(row: Row): void {
    const field = this.#field;
    const raw = field.raw(row);
    const first = this.entries;
    if (Array.isArray(raw)) {
      const seen = new Set<Term | undefined>();
      for (const item of raw) {
        const term = field.convert(item);
        if (!seen.has(term)) this.#addTerm(term, item);
        seen.add(term);
      }
    } else if (raw !== undefined) this.#addTerm(field.convert(raw), raw);
    if (this.entries === first) this.#add(NO_TERM);
  }

  #addTerm(term: Term | undefined, raw: unknown): void {
    if (term !== undefined) this.#add(this.dictionary.ordinalOf(term, isUnmappedDate(this.#field, raw)));
  }

  #add(ordinal: number): void {
    if (this.entries === this.ordinals.length) this.ordinals = withRoom(this.ordinals, this.entries + 1);
    this.ordinals[this.entries++] = ordinal;
  }
}

export function ordinalsOf(segment: Segment, field: Field): OrdinalColumn {
  return fieldIndexOf(segment, field, 'ordinalColumn', OrdinalColumn);
}
