import type { Row } from '../../search/view.js';
import { type Data, sameData, setKey, type Term } from '../../values.js';
import type { Aggregations, Collector, SharedState } from './aggregation.js';
import type { ResultLimit } from './bucket-limits.js';
import type { Selection } from './selection.js';

const NO_COLLECTORS: readonly Collector[] = [];

/** The keys of a bucket's result that come before `doc_count`. */
export type Head = Record<string, unknown>;

/** A set of rows: their count, and the collectors of the sub-aggregations. */
export class Bucket {
  count = 0;
  /** What tells it from its siblings. */
  readonly key: Term;
  readonly collectors: readonly Collector[];
  readonly #aggregations: Aggregations;
  #changed = true;
  #result: Data | undefined;
  #resultWithPipelines: Data | undefined;
  #bucketsInside = 0;

  constructor(aggregations: Aggregations, shared: SharedState, key: Term = 0) {
    const { members } = aggregations;
    this.key = key;
    this.#aggregations = aggregations;
    this.collectors = members.length ? members.map((member) => member.create(shared)) : NO_COLLECTORS;
  }

  /** Takes `count` rows in. The rows themselves are needed only if there are sub-aggregations. */
  collect(count: number, rows: Selection | undefined): void {
    this.count += count;
    this.#changed = true;
    if (count) for (const collector of this.collectors) collector.collect(rows!);
  }

  change(row: Row, sign: number): void {
    this.count += sign;
    this.#changed = true;
    const { collectors } = this;
    for (let i = 0; i < collectors.length; i++) collectors[i].change(row, sign);
  }

  /** The head, `doc_count` and the sub-aggregations' results, or those alone. It keeps its identity while equal. */
  result(limit: ResultLimit, head?: () => Head): Data {
    const { names, metas, input, indexWide } = this.#aggregations;
    if (!this.#changed) {
      limit.show(this.#bucketsInside, input);
      return this.#result!;
    }
    const before = limit.shown;
    const result = head?.() ?? {};
    if (head) result.doc_count = this.count;
    this.collectors.forEach((collector, i) => {
      const own = collector.result(limit);
      setKey(result, names[i], Object.freeze(metas[i] ? { meta: metas[i], ...own } : own));
    });
    if (!sameData(result, this.#result)) this.#result = Object.freeze(result);
    this.#bucketsInside = limit.shown - before;
    // An index-wide collector changes through rows that never reach this bucket.
    this.#changed = indexWide.length > 0;
    return this.#result!;
  }

  /** The latest result, with what pipelines have computed for it. It too keeps its identity while equal. */
  resultWith(computed: Data): Data {
    const result = { ...this.#result, ...computed };
    if (!sameData(result, this.#resultWithPipelines)) this.#resultWithPipelines = Object.freeze(result);
    return this.#resultWithPipelines!;
  }
}
