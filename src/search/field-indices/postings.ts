import type { Field } from '../mapping/field.js';
import { stackedTokens } from '../mapping/stacked-tokens.js';
import type { Term } from '../../values.js';
import {
  countVisible, type Row, type Segment, type FieldIndex, fieldIndexOf, type View, visibleLength,
} from '../view.js';

/** The rows that hold one term, by ascending position. */
export interface Posting {
  readonly positions: number[];
  /** How often each holds it. Kept for analysed text only. */
  readonly frequencies: number[] | undefined;
}

/** Lucene keeps a field's length in one byte: exact up to 40, then with four significant bits. */
function storedLength(length: number): number {
  if (length <= 40) return length;
  const dropped = 28 - Math.clz32(length - 24);
  return 24 + (((length - 24) >> dropped) << dropped);
}

/** The inverted index of one field in one segment. */
export class Postings implements FieldIndex {
  covered = 0;
  readonly terms = new Map<Term, Posting>();
  /** The string terms by the low byte of their first character, so that a prefix has few of them to read. */
  readonly byInitial: (string[] | undefined)[] = new Array(256);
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
  }

  append(row: Row, position: number): void {
    const values = this.#field.read(row);
    const analysed = this.#field.type === 'text';
    let length = 0;
    if (typeof values === 'object') for (const term of values) length += this.#add(term, position, analysed);
    else if (values !== undefined) length = this.#add(values, position, analysed);
    this.#lengths.push(length);
    if (analysed) this.norms.push(storedLength(length - stackedTokens(this.#field, row)));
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

  /** Returns what the term adds to the field's length: a repeated keyword adds nothing. */
  #add(term: Term, position: number, analysed: boolean): number {
    const posting = this.terms.get(term);
    if (!posting) {
      this.terms.set(term, { positions: [position], frequencies: analysed ? [1] : undefined });
      if (typeof term === 'string') (this.byInitial[term.charCodeAt(0) & 0xff] ??= []).push(term);
      return 1;
    }
    const { positions, frequencies } = posting;
    const last = positions.length - 1;
    if (positions[last] !== position) {
      positions.push(position);
      frequencies?.push(1);
    } else if (frequencies) frequencies[last]++;
    else return 0;
    return 1;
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
