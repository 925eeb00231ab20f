import type { Entry, Ranking } from '../../../search/hits/ranking.js';
import { type NestedRow, scopeOf } from '../../../search/mapping/nested-row.js';
import type { Row } from '../../../search/view.js';
import type { Selection } from '../selection.js';

/** Kept beyond those that are shown, to move up when some leave. */
const SPARE_ROWS = 16;

/** The nested objects of one document tie in a ranking, and then go in the document's order. */
function compareOffsets(a: Row, b: Row): number {
  if (!scopeOf(a)) return 0;
  const [left, right] = [a, b] as NestedRow[];
  return compareOffsets(left.parent, right.parent) || left.offset - right.offset;
}

/** The first rows of a bucket, in order. A live one keeps the rest too, to refill from when its spare rows run out. */
export class TopRows {
  count = 0;
  readonly #ranking: Ranking;
  readonly #wanted: number;
  readonly #kept: number;
  /** Every row up to the last of these is among them. */
  #first: Entry[] = [];
  /** Absent unless live. An array until the first change, because that fills several times faster. */
  #all: Row[] | Set<Row> | undefined;
  readonly #compare = (a: Entry, b: Entry): number => this.#ranking.compare(a, b) || compareOffsets(a.row, b.row);

  constructor(ranking: Ranking, wanted: number, live: boolean) {
    this.#ranking = ranking;
    this.#wanted = wanted;
    this.#kept = wanted + (live ? SPARE_ROWS : 0);
    if (live) this.#all = [];
  }

  /** `scoreOf` takes a row's id. Only the rows that may place have their documents read. */
  collect(selection: Selection, scoreOf: (id: number) => number): void {
    const { ids, reader } = selection;
    const ranking = this.#ranking;
    const all = this.#all as Row[] | undefined;
    let last: Entry | undefined;
    selection.forEachSegment((number, from, to, base) => {
      const segment = reader.view.segments[number];
      const positions: number[] = [];
      for (let i = from; i < to; i++) positions.push(ids[i] - base);
      const primaries = ranking.valuesIn(segment, positions)?.primaries;
      for (const position of positions) {
        all?.push(segment.rows[position]);
        const score = scoreOf(base + position);
        if (last && (primaries ? primaries[position] : score) * ranking.primarySign > last.primary) continue;
        last = this.#offer(ranking.entry(segment.rows[position], score), last);
      }
    });
    this.count += selection.count;
    this.#trim();
  }

  /** All rows of a live bucket have the same score. */
  change(row: Row, sign: number, score: number): void {
    const all = (this.#all = this.#all instanceof Set ? this.#all : new Set(this.#all));
    const first = this.#first;
    const holdsAll = first.length === this.count;
    this.count += sign;
    if (sign > 0) all.add(row);
    else all.delete(row);
    const last = first.at(-1);
    if (!holdsAll && (!last || this.#ranking.primary(row, score) > last.primary)) return;
    const entry = this.#ranking.entry(row, score);
    let at = 0;
    for (let end = first.length; at < end; ) {
      const middle = (at + end) >> 1;
      if (this.#compare(first[middle], entry) < 0) at = middle + 1;
      else end = middle;
    }
    // Two versions of a document may tie, if the new one comes before the old one goes.
    if (sign < 0) while (at < first.length && first[at].row !== row) at++;
    if (sign < 0) first.splice(at, 1);
    else if (holdsAll || at < first.length) first.splice(at, 0, entry);
    if (first.length > this.#kept) first.pop();
  }

  entries(score: number): Entry[] {
    if (this.#first.length < Math.min(this.#wanted, this.count)) {
      this.#first = [];
      let last: Entry | undefined;
      for (const row of this.#all!) {
        if (last && this.#ranking.primary(row, score) > last.primary) continue;
        last = this.#offer(this.#ranking.entry(row, score), last);
      }
      this.#trim();
    }
    return this.#first.slice(0, this.#wanted);
  }

  /** Adds an entry out of order, unless it comes after `last`, beyond which none can place. Returns the new `last`. */
  #offer(entry: Entry, last: Entry | undefined): Entry | undefined {
    if ((last && this.#compare(entry, last) > 0) || this.#first.push(entry) <= 2 * this.#kept + 16) return last;
    this.#trim();
    return this.#first.at(-1);
  }

  #trim(): void {
    this.#first = this.#first.sort(this.#compare).slice(0, this.#kept);
  }
}
