import type { Term } from '../../values.js';

/** The rows that hold one term, by ascending position. */
export interface Posting {
  readonly positions: number[];
  /** How often each holds it. Kept for analysed text only. */
  readonly frequencies: number[] | undefined;
}

/** The numbers in an entry of the log: the term's ordinal, the row's position, and the frequency. */
const ENTRY = 3;

function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(Math.max(48, 2 * length));
  larger.set(array);
  return larger;
}

/**
 * The terms of one field in one segment, and the rows that hold each. Most terms are never searched for, so adding one
 * only appends to a log of numbers. The log is sorted by term in bulk, and a term gets arrays when it is asked for.
 */
export class TermDictionary {
  /** The string terms by the low byte of their first character, so that a prefix has few of them to read. */
  readonly byInitial: (string[] | undefined)[] = new Array(256);
  readonly #ordinalsByInitial: number[][] = new Array(256);
  readonly #ordinals = new Map<Term, number>();
  readonly #analysed: boolean;
  #log = new Int32Array(0);
  #logged = 0;
  /** How much of the log has been read in search of single terms since it was last sorted. */
  #scanned = 0;
  /** By ordinal, where the term's newest entry in the log ends; 0 if it has none. */
  #lastEntry = new Int32Array(0);
  /** Pairs of position and frequency. Those of an ordinal run from its start to the next one's. */
  #sorted = new Int32Array(0);
  #starts = new Int32Array(1);
  /** By ordinal, the postings that have been asked for. They follow later additions. */
  readonly #postings: (Posting | undefined)[] = [];

  constructor(analysed: boolean) {
    this.#analysed = analysed;
  }

  has(term: Term): boolean {
    return this.#ordinals.has(term);
  }

  keys(): IterableIterator<Term> {
    return this.#ordinals.keys();
  }

  get(term: Term): Posting | undefined {
    const ordinal = this.#ordinals.get(term);
    return ordinal === undefined ? undefined : (this.#postings[ordinal] ??= this.#read(ordinal));
  }

  /** The rows with a term that starts with a non-empty prefix. No term gets arrays: a prefix may have thousands. */
  positionsWithPrefix(prefix: string, rows: number): number[] {
    const terms = this.byInitial[prefix.charCodeAt(0) & 0xff];
    const ordinals = this.#ordinalsByInitial[prefix.charCodeAt(0) & 0xff];
    if (!terms) return [];
    if ((this.#scanned += this.#logged) > this.#sorted.length) this.sort();
    const [sorted, starts, log] = [this.#sorted, this.#starts, this.#log];
    const held = new Uint8Array(rows);
    const wanted = new Uint8Array(this.#logged && this.#ordinals.size);
    for (let i = 0; i < terms.length; i++) {
      if (!terms[i].startsWith(prefix)) continue;
      const ordinal = ordinals[i];
      if (this.#logged) wanted[ordinal] = 1;
      if (ordinal + 1 >= starts.length) continue;
      for (let at = starts[ordinal]; at < starts[ordinal + 1]; at += 2) held[sorted[at]] = 1;
    }
    for (let at = 0; at < this.#logged; at += ENTRY) held[log[at + 1]] |= wanted[log[at]];
    const positions: number[] = [];
    for (let position = 0; position < rows; position++) if (held[position]) positions.push(position);
    return positions;
  }

  /** Notes that a row holds the term, and returns whether it did not yet. Rows come in order. */
  add(term: Term, position: number): boolean {
    const ordinal = this.#ordinals.get(term) ?? this.#addTerm(term);
    const last = this.#lastEntry[ordinal];
    const posting = this.#postings[ordinal];
    if (last && this.#log[last - 2] === position) {
      this.#log[last - 1]++;
      if (posting?.frequencies) posting.frequencies[posting.frequencies.length - 1]++;
      return false;
    }
    const at = this.#logged;
    if (at === this.#log.length) this.#log = grown(this.#log, at);
    const log = this.#log;
    log[at] = ordinal;
    log[at + 1] = position;
    log[at + 2] = 1;
    this.#lastEntry[ordinal] = this.#logged = at + ENTRY;
    posting?.positions.push(position);
    posting?.frequencies?.push(1);
    return true;
  }

  /** Moves the log into the sorted pairs, by a counting sort. It may be called only between two rows. */
  sort(): void {
    const log = this.#log;
    const logged = this.#logged;
    if (!logged) return;
    const old = this.#sorted;
    const oldStarts = this.#starts;
    const terms = this.#ordinals.size;
    const starts = new Int32Array(terms + 1);
    const sorted = new Int32Array(old.length + (2 * logged) / ENTRY);
    const ends = this.#lastEntry.fill(0);
    for (let at = 0; at < logged; at += ENTRY) ends[log[at]] += 2;
    for (let ordinal = 0; ordinal < terms; ordinal++) {
      let end = starts[ordinal];
      const oldEnd = ordinal + 1 < oldStarts.length ? oldStarts[ordinal + 1] : 0;
      if (oldEnd) for (let at = oldStarts[ordinal]; at < oldEnd; at++) sorted[end++] = old[at];
      starts[ordinal + 1] = end + ends[ordinal];
      ends[ordinal] = end;
    }
    for (let at = 0; at < logged; at += ENTRY) {
      const end = (ends[log[at]] += 2);
      sorted[end - 2] = log[at + 1];
      sorted[end - 1] = log[at + 2];
    }
    this.#lastEntry.fill(0);
    this.#sorted = sorted;
    this.#starts = starts;
    this.#log = new Int32Array(0);
    this.#logged = this.#scanned = 0;
  }

  #addTerm(term: Term): number {
    const ordinal = this.#ordinals.size;
    this.#ordinals.set(term, ordinal);
    this.#postings.push(undefined);
    if (ordinal === this.#lastEntry.length) this.#lastEntry = grown(this.#lastEntry, ordinal);
    if (typeof term === 'string') {
      (this.byInitial[term.charCodeAt(0) & 0xff] ??= []).push(term);
      (this.#ordinalsByInitial[term.charCodeAt(0) & 0xff] ??= []).push(ordinal);
    }
    return ordinal;
  }

  #read(ordinal: number): Posting {
    // Sorting costs about as much as reading everything once, so it is done when scans have cost that.
    if (this.#lastEntry[ordinal] && (this.#scanned += this.#logged) > this.#sorted.length) this.sort();
    const positions: number[] = [];
    const frequencies: number[] | undefined = this.#analysed ? [] : undefined;
    const sorted = this.#sorted;
    const end = ordinal + 1 < this.#starts.length ? this.#starts[ordinal + 1] : 0;
    for (let at = end && this.#starts[ordinal]; at < end; at += 2) {
      positions.push(sorted[at]);
      frequencies?.push(sorted[at + 1]);
    }
    const log = this.#log;
    for (let at = 0, last = this.#lastEntry[ordinal]; at < last; at += ENTRY) {
      if (log[at] !== ordinal) continue;
      positions.push(log[at + 1]);
      frequencies?.push(log[at + 2]);
    }
    return { positions, frequencies };
  }
}
