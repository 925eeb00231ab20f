import type { Row } from '../../../search/view.js';
import { type AggregationKind, type Collector, refuseChildren } from '../aggregation.js';
import { NumberSource } from '../columns/number-source.js';
import { type Sink, SOURCE_PARAMETERS } from '../columns/values-source.js';
import type { Selection } from '../selection.js';
import { ExactSum } from './exact-sum.js';
import { Minimum } from './minimum.js';
import { SPREAD_FIGURES, spreadFigures, spreadResult, square } from './spread.js';

const STATS = ['count', 'min', 'max', 'avg', 'sum'];

interface StatsRequest {
  readonly source: NumberSource;
  readonly kind: string;
  /** How many standard deviations the bounds of `extended_stats` lie from the average. */
  readonly sigma: number;
}

/** The figures of `extended_stats`, or only those that a simpler kind needs. */
class Stats implements Collector, Sink<number> {
  readonly #request: StatsRequest;
  readonly #sum: ExactSum | undefined;
  readonly #squares: ExactSum | undefined;
  readonly #min: Minimum | undefined;
  readonly #negatedMax: Minimum | undefined;
  #count = 0;
  #dates = 0;

  constructor(request: StatsRequest, live: boolean) {
    const { kind } = (this.#request = request);
    const all = kind.endsWith('stats');
    if (kind !== 'min' && kind !== 'max') this.#sum = new ExactSum();
    if (kind === 'extended_stats') this.#squares = new ExactSum();
    if (kind === 'min' || all) this.#min = new Minimum(live);
    if (kind === 'max' || all) this.#negatedMax = new Minimum(live);
  }

  collect(rows: Selection): void {
    this.#request.source.read(rows, ({ values, length, dates }) => {
      this.#count += length;
      this.#dates += dates;
      this.#sum?.addAll(values, length);
      this.#min?.addAll(values, length, 1);
      this.#negatedMax?.addAll(values, length, -1);
      if (!this.#squares) return;
      for (let i = 0; i < length; i++) values[i] = square(values[i]);
      this.#squares.addAll(values, length);
    });
  }

  change(row: Row, sign: number): void {
    this.#request.source.feed(this, row, sign);
  }

  take(value: number, isDate: boolean, _row: Row, sign: number): void {
    this.#count += sign;
    if (isDate) this.#dates += sign;
    this.#sum?.add(sign * value);
    this.#squares?.add(sign * square(value));
    this.#min?.change(value, sign);
    this.#negatedMax?.change(-value, sign);
  }

  figure(name: string): number {
    const figure = name || this.#request.kind;
    if (figure === 'count') return this.#count;
    if (figure === 'sum') return this.#sum!.value;
    if (figure === 'avg') return this.#sum!.value / this.#count;
    // Both forms turn -0 into 0.
    if (figure === 'min') return this.#min!.value + 0;
    return figure === 'max' ? 0 - this.#negatedMax!.value : this.#spread()[figure];
  }

  result(): object {
    const { source, kind } = this.#request;
    const printsDates = this.#count > 0 && (this.#dates > 0 || (source.dated && source.field.type !== 'boolean'));
    const shown = (name: string): number | null => (this.#count || this.figure(name) === 0 ? this.figure(name) : null);
    if (!kind.endsWith('stats')) {
      const value = shown('');
      return printsDates ? { value, value_as_string: source.print(value!) } : { value };
    }
    const result: Record<string, unknown> = {};
    for (const name of STATS) result[name] = shown(name);
    if (printsDates) for (const name of STATS.slice(1)) result[`${name}_as_string`] = source.print(+result[name]!);
    return this.#squares ? { ...result, ...spreadResult(this.#spread()) } : result;
  }

  #spread(): Record<string, number> {
    return spreadFigures(this.#count, this.#sum!.value, this.#squares!.value, this.#request.sigma);
  }
}

/** `min`, `max`, `sum`, `avg`, `stats` and `extended_stats`. */
export const stats: AggregationKind = (definition, children) => {
  const { kind, body, context } = definition;
  const extended = kind === 'extended_stats';
  body.keys([...SOURCE_PARAMETERS, 'format', ...(extended ? ['sigma'] : [])]);
  refuseChildren(definition, children);
  const source = new NumberSource(body, context);
  const request = { source, kind, sigma: body.at('sigma').number(2, 0) };
  return {
    create: ({ live }) => new Stats(request, live),
    load: (reader) => source.load(reader),
    figures: extended ? [...STATS, ...SPREAD_FIGURES] : kind === 'stats' ? STATS : [''],
  };
};
