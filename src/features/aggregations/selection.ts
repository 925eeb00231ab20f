import { MATCH_ALL, type Query } from '../../search/queries/query.js';
import { type Row, type Segment, type View, visibleLength } from '../../search/view.js';

/** Writes the ids of the visible rows among `positions` to `ids`, from `at` on, and returns where they end. */
function appendVisible(
  ids: Int32Array,
  at: number,
  base: number,
  positions: readonly number[],
  view: View,
  segment: Segment,
): number {
  const { died, deaths } = segment;
  const { generation } = view;
  const length = visibleLength(view, segment);
  const allVisible = !deaths.length && length === died.length;
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i];
    ids[at] = base + position;
    at += allVisible ? 1 : +(position < length) & +(died[position] > generation);
  }
  return at;
}

/**
 * One pass over a view. It numbers the rows as Lucene numbers documents: a row's id is its segment's base plus its
 * position. It lives only while a search starts.
 */
export class ViewReader {
  /** The first id of each segment, and then the end of the last. */
  readonly bases = [0];
  readonly #cache = new Map<object, unknown>();

  constructor(readonly view: View) {
    for (const { rows } of view.segments) this.bases.push(this.bases.at(-1)! + rows.length);
  }

  /** Computes something once for all the buckets that need it. */
  cached<T>(key: object, compute: (view: View) => T): T {
    let value = this.#cache.get(key) as T | undefined;
    if (value === undefined) this.#cache.set(key, (value = compute(this.view)));
    return value;
  }

  /** The visible rows that match. */
  select(query: Query): Selection {
    const { view, bases } = this;
    const match = query.prepare(view, 0);
    const lists = view.segments.map((segment) => match(segment).positions);
    const ids = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
    let end = 0;
    lists.forEach((positions, i) => (end = appendVisible(ids, end, bases[i], positions, view, view.segments[i])));
    return new Selection(this, ids, 0, end, query === MATCH_ALL);
  }

  /** A bit for each id, set if the row is visible and matches all the queries. */
  bitsOf(queries: readonly Query[]): Int32Array {
    return this.cached(queries, () =>
      (queries.length ? queries : [MATCH_ALL])
        .map((query) => this.cached(query, () => this.select(query).toBits()))
        .reduce((all, bits) => all.map((word, at) => word & bits[at])),
    );
  }
}

/** The first index from `low` up to `high` whose number is at least `wanted`. All the smaller ones come before. */
function firstFrom(numbers: Int32Array, low: number, high: number, wanted: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (numbers[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Some visible rows, each once: `ids` from `start` up to `end`. Segments come in order, and their rows in any. */
export class Selection {
  constructor(
    readonly reader: ViewReader,
    readonly ids: Int32Array,
    readonly start: number,
    readonly end: number,
    /** True if it is known to hold every visible row. */
    readonly isAll = false,
  ) {}

  get count(): number {
    return this.end - this.start;
  }

  /** Visits the stretch of `ids` that lies in each segment, if there is one. */
  forEachSegment(visit: (segment: number, from: number, to: number, base: number) => void): void {
    const { ids, end } = this;
    const { bases } = this.reader;
    for (let from = this.start, segment = 0; from < end; ) {
      while (bases[segment + 1] <= ids[from]) segment++;
      const to = firstFrom(ids, from + 1, end, bases[segment + 1]);
      visit(segment, from, to, bases[segment]);
      from = to;
    }
  }

  /** The rows in the segments from `first` up to, but without, `last`. */
  inSegments(first: number, last: number): Selection {
    const { reader, ids, start, end } = this;
    const indexOf = (segment: number): number => firstFrom(ids, start, end, reader.bases[segment]);
    return new Selection(reader, ids, indexOf(first), indexOf(last));
  }

  /** The rows that also match all the queries. */
  where(queries: readonly Query[]): Selection {
    const { reader, ids, start, end } = this;
    if (!queries.length) return this;
    const bits = reader.bitsOf(queries);
    const kept = new Int32Array(end - start);
    let count = 0;
    if (this.isAll) {
      for (let at = 0; at < bits.length; at++) {
        for (let word = bits[at]; word; word &= word - 1) kept[count++] = 32 * at + 31 - Math.clz32(word & -word);
      }
    } else {
      for (let i = start; i < end; i++) {
        const id = (kept[count] = ids[i]);
        count += (bits[id >> 5] >>> id) & 1;
      }
    }
    return new Selection(reader, kept, 0, count);
  }

  /** A bit for each id of the view, set if it is here. */
  toBits(): Int32Array {
    const { reader, ids, start, end } = this;
    const bits = new Int32Array((reader.bases.at(-1)! >> 5) + 1);
    for (let i = start; i < end; i++) bits[ids[i] >> 5] |= 1 << ids[i];
    return bits;
  }

  forEachRow(visit: (row: Row, id: number) => void): void {
    const { ids, reader } = this;
    this.forEachSegment((segment, from, to, base) => {
      const { rows } = reader.view.segments[segment];
      for (let i = from; i < to; i++) visit(rows[ids[i] - base], ids[i]);
    });
  }
}
