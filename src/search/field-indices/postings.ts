import type { Field } from '../mapping/field.js';
import { stackedTokens } from '../mapping/stacked-tokens.js';
import type { Term } from '../../values.js';
import {
  countVisible, type Row, type Segment, type FieldIndex, fieldIndexOf, type View, visibleLength,
} from '../view.js';
import { TermDictionary } from './term-dictionary.js';

/** Lucene keeps a field's length in one byte: exact up to 40, then with four significant bits. */
function storedLength(length: number): number {
  if (length <= 40) return length;
  const dropped = 28 - Math.clz32(length - 24);
  return 24 + (((length - 24) >> dropped) << dropped);
}

/** The inverted index of one field in one segment. */
export class Postings implements FieldIndex {
  covered = 0;
  readonly terms: TermDictionary;
  /** By position, the length that scoring sees. Kept for analysed text only. */
  readonly norms: number[] = [];
  readonly #field: Field;
  readonly #lengths: number[] = [];
  // Totals over the first `#rowsCounted` rows, less the first `#deathsCounted` deaths.
  #rowsCounted = 0;
  #deathsCounted = 0;
  #holders = 0;
  #totalLength = 0;

  constructor(field: Field) {
    this.#field = field;
    this.terms = new TermDictionary(field.type === 'text');
  }

  get byInitial(): TermDictionary['byInitial'] {
    return this.terms.byInitial;
  }

  append(row: Row, position: number): void {
    const values = this.#field.read(row);
    const analysed = this.#field.type === 'text';
    let length = 0;
    if (typeof values === 'object') {
      // A repeated word adds to the field's length, and a repeated keyword does not.
      for (let i = 0; i < values.length; i++) if (this.terms.add(values[i], position) || analysed) length++;
    } else if (values !== undefined) length = +this.terms.add(values, position);
    this.#lengths.push(length);
    if (analysed) this.norms.push(storedLength(length - stackedTokens(this.#field, row)));
  }

  optimize(): void {
    this.terms.sort();
  }

  /** How many visible rows have the field, and their total length. Costs the changes since the last call. */
  statistics(view: View, segment: Segment): [holders: number, totalLength: number] {
    const { deaths, died } = segment;
    const length = visibleLength(view, segment);
    const isDead = (at: number): boolean => died[deaths[at]] <= view.generation;
    while (this.#rowsCounted < length) this.#count(this.#rowsCounted++, 1);
    while (this.#rowsCounted > length) this.#count(--this.#rowsCounted, -1);
    while (this.#deathsCounted < deaths.length && isDead(this.#deathsCounted)) {
      this.#count(deaths[this.#deathsCounted++], -1);
    }
    while (this.#deathsCounted > 0 && !isDead(this.#deathsCounted - 1)) this.#count(deaths[--this.#deathsCounted], 1);
    return [this.#holders, this.#totalLength];
  }

  #count(position: number, sign: number): void {
    const length = this.#lengths[position];
    if (length) this.#holders += sign;
    this.#totalLength += sign * length;
  }
}

export function postingsOf(segment: Segment, field: Field): Postings {
  return fieldIndexOf(segment, field, 'postings', Postings);
}

/** How many visible rows hold the term. */
export function documentFrequency(view: View, field: Field, term: Term): number {
  let count = 0;
  for (const segment of view.segments) {
    const positions = postingsOf(segment, field).terms.get(term)?.positions;
    if (positions) count += countVisible(positions, view, segment);
  }
  return count;
}
