import { MAX_CLAUSES, MAX_REQUEST_DEPTH } from '../limits.js';
import { type DateParser, UTC, type Zone } from './dates/iso-dates.js';
import { type Input, NO_OPTIONS } from '../input.js';
import type { FetchStep } from './feature.js';
import type { Field } from './mapping/field.js';
import type { Mapping } from './mapping/mapping.js';
import type { Segment, View } from './view.js';
import { isDate } from '../values.js';

/** How the dates in one clause are spelled. */
export interface DateStyle {
  readonly format: DateParser;
  readonly zone: Zone;
}

/** The state of compiling one request: its limits, and what its meaning depends on. */
export class Context {
  /** What each date relative to `now` came to. While these stay the same, so does the request's meaning. */
  readonly times: number[] = [];
  /** Set if what matches depends on the other documents, so that `Query.test` must not be used. */
  needsIndex = false;
  /** The fields that the request's queries read. */
  readonly queried: Field[] = [];
  /** Steps that `prepare` runs on a segment, for field indices that this request skips but its like will read. */
  readonly warmers: ((segment: Segment) => unknown)[] = [];
  /** Steps that expand field patterns to the fields in a view. Only then does `prepare` know what to build. */
  readonly expanders: ((view: View) => unknown)[] = [];
  /** What clauses add to each hit, such as `inner_hits`. */
  readonly fetchSteps: FetchStep[] = [];
  #clauses = 0;
  #depth = 0;

  constructor(
    readonly mapping: Mapping,
    readonly now: number,
  ) {}

  field(name: string, at: Input): Field {
    const field = this.mapping.field(name, at);
    this.queried.push(field);
    return field;
  }

  /** A field to sort or aggregate on. */
  valueField(name: string, at: Input): Field {
    const field = this.mapping.field(name, at);
    if (field.type === 'text') at.fail(`"${name}" is a text field; sort or aggregate on a keyword field instead`);
    return field;
  }

  countClauses(count: number, at: Input): void {
    if ((this.#clauses += count) > MAX_CLAUSES) at.exceeds(MAX_CLAUSES, 'clauses in one request');
  }

  /** Compiles one clause or aggregation, a level further down. */
  nested<R>(at: Input, compile: () => R): R {
    if (++this.#depth > MAX_REQUEST_DEPTH) at.exceeds(MAX_REQUEST_DEPTH, 'levels of nesting');
    this.countClauses(1, at);
    const compiled = compile();
    this.#depth--;
    return compiled;
  }

  /** Reads `format` and `time_zone` of a clause or aggregation. */
  dateStyle(field: Field, options = NO_OPTIONS): DateStyle {
    const { features } = this.mapping;
    const format = options.at('format');
    const zone = options.at('time_zone');
    return {
      format: format.given ? features.require('dateMath', 'a date format', format).format(format) : field.format,
      zone: zone.given ? features.require('dateMath', 'a time zone', zone).zone(zone) : UTC,
    };
  }

  /** The time of a `Date`, a number, a date string or date math, or `undefined` if it is none of these. */
  time(input: Input, { format, zone }: DateStyle, roundUp: boolean): number | undefined {
    const { value } = input;
    if (isDate(value)) return Number.isNaN(+value) ? undefined : +value;
    if (typeof value === 'number' && format.isDefault) return Number.isFinite(value) ? value : undefined;
    if (typeof value !== 'string' && typeof value !== 'number') return undefined;
    const text = String(value);
    if (!/^now|\|\|/.test(text)) return format.parse(text, zone, roundUp);
    const dateMath = this.mapping.features.require('dateMath', 'date math', input);
    const time = dateMath.resolve(text, { now: () => this.now, format, zone, roundUp });
    if (time !== undefined && text.startsWith('now')) this.times.push(time);
    return time;
  }

  date(input: Input, style: DateStyle, roundUp = false): number {
    return this.time(input, style, roundUp) ?? input.expected('a date, or date math such as "now-5m"');
  }
}
