import { type DateParser, ISO_DATES, UTC } from '../dates/iso-dates.js';
import type { Analyzer } from '../types/mappings.js';
import { isDate, isRecord, listOf, type Term, type Values } from '../../values.js';
import type { Row } from '../view.js';

/** An `opaque` field, such as a `geo_point`, has values that only its own feature can read. */
export type FieldType = 'unmapped' | 'keyword' | 'text' | 'number' | 'boolean' | 'date' | 'opaque';

/** An order of strings other than that of their code points. */
export interface Collation {
  /** Different strings may be equal. */
  compare(a: string, b: string): number;
  /** A whole number from 0 to below 2 ** 48 that never falls as strings rise, and that equal strings share. */
  rank(text: string): number;
}

export interface FieldDefinition {
  readonly type: FieldType;
  /** The path that requests name it by, or a pattern if it reads several. */
  readonly path?: string;
  /** What the document holds: nothing, one value, or a flat array. */
  readonly raw: (row: Row) => unknown;
  /** For an unmapped path: makes a reader that also finds dotted keys below it, by which it exists as an object. */
  readonly readBelow?: () => (row: Row) => unknown;
  /** The indexed form of one value, or `undefined` if it has none. */
  readonly convert: (value: unknown) => Term | undefined;
  /** For numbers: how a number in a query is brought to the field's precision. */
  readonly round?: (value: number) => number;
  /** For numbers: how an average of its values is brought to the field's precision. */
  readonly settle?: (value: number) => number;
  readonly analyzer?: Analyzer;
  readonly searchAnalyzer?: Analyzer;
  readonly format?: DateParser;
  /** How its strings sort, if not by code point. */
  readonly collation?: Collation;
  /** Set if it is made for one request, as distances from a point are. Segments must not keep indices for it. */
  readonly transient?: boolean;
  /** Set if a write may hold values that do not fit. They count as missing. */
  readonly lenient?: boolean;
  /** Fields that the type brings with it, by the last step of their paths. They read the same values. */
  readonly subfields?: Readonly<Record<string, Omit<FieldDefinition, 'raw'>>>;
}

/** An unmapped value as it is, with a `Date` as its time. */
export function exactTerm(value: unknown): Term | undefined {
  if (typeof value !== 'object') return value as Term | undefined;
  return isDate(value) ? value.getTime() : undefined;
}

/** The time of a string that is a whole ISO date, with or without a time of day. */
export function isoTime(text: string): number | undefined {
  return text.length >= 10 && text[4] === '-' && text[7] === '-' ? ISO_DATES.parse(text, UTC, false) : undefined;
}

const wholeText: Analyzer = (text) => [text];

function comparableTerm(value: unknown): Term | undefined {
  return typeof value === 'string' ? (isoTime(value) ?? value) : exactTerm(value);
}

function holdsValue(value: unknown): boolean {
  if (Array.isArray(value) || isRecord(value)) return Object.values(value).some(holdsValue);
  return value !== undefined && value !== null;
}

/** One way to read one path. Segments keep their field indices by the identity of the field. */
export class Field {
  readonly type: FieldType;
  readonly path: string | undefined;
  readonly raw: FieldDefinition['raw'];
  readonly convert: FieldDefinition['convert'];
  readonly round: (value: number) => number;
  readonly settle: (value: number) => number;
  readonly analyzer: Analyzer;
  readonly searchAnalyzer: Analyzer;
  readonly format: DateParser;
  readonly collation: Collation | undefined;
  readonly transient: boolean;
  readonly #readBelow: FieldDefinition['readBelow'];
  #comparable: Field | undefined;
  #words: Field | undefined;
  #nonText: Field | undefined;
  #presence: Field | undefined;
  // Every clause of a query asks for the same tokens in turn, and an update mostly leaves the text as it was.
  #analysedRow: Row | undefined;
  #analysedTexts: Values<string>;
  #tokens: readonly string[] = [];

  constructor(definition: FieldDefinition) {
    const { type, raw, convert, round, settle, analyzer = wholeText, searchAnalyzer, format } = definition;
    this.type = type;
    this.path = definition.path;
    this.raw = raw;
    this.#readBelow = definition.readBelow;
    this.convert = convert;
    this.round = round ?? Number;
    this.settle = settle ?? this.round;
    this.analyzer = analyzer;
    this.searchAnalyzer = searchAnalyzer ?? analyzer;
    this.format = format ?? ISO_DATES;
    this.collation = definition.collation;
    this.transient = !!definition.transient;
  }

  /** The field for ranges and sorting: unmapped, it reads ISO strings as dates. */
  get comparable(): Field {
    if (this.type !== 'unmapped' || this.convert !== exactTerm) return this;
    return (this.#comparable ??= new Field({ type: 'unmapped', raw: this.raw, convert: comparableTerm }));
  }

  /** The field for full-text queries: unmapped, its strings are analysed, unless it was named as `.keyword`. */
  words(analyzer: Analyzer): Field {
    if (this.type !== 'unmapped') return this;
    const convert = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
    const whole = this.convert !== exactTerm && ({ type: 'keyword', analyzer: wholeText } as const);
    return (this.#words ??= new Field({ type: 'text', path: this.path, raw: this.raw, convert, analyzer, ...whole }));
  }

  /** What `words` leaves out of an unmapped field, so that matching `7` does not index every long text whole. */
  get nonText(): Field {
    const convert = (value: unknown): Term | undefined => (typeof value === 'string' ? undefined : exactTerm(value));
    return (this.#nonText ??= new Field({ type: 'unmapped', raw: this.raw, convert }));
  }

  /** A field that is `true` in the documents that have this one. */
  get presence(): Field {
    if (this.#presence) return this.#presence;
    const below = this.#readBelow?.();
    const has = (row: Row): boolean =>
      this.type === 'unmapped' ? holdsValue(this.raw(row)) || holdsValue(below?.(row)) : this.values(row) !== undefined;
    return (this.#presence = new Field({ type: 'boolean', raw: (row) => has(row) || undefined, convert: exactTerm }));
  }

  /** The row's values, not analysed. An array is never empty. */
  values(row: Row): Values {
    const raw = this.raw(row);
    if (raw === undefined) return undefined;
    if (!Array.isArray(raw)) return this.convert(raw);
    const terms = raw.map(this.convert).filter((term) => term !== undefined);
    return terms.length ? terms : undefined;
  }

  /** The row's indexed terms: its tokens for text, otherwise its values. */
  read(row: Row): Values {
    if (this.type !== 'text') return this.values(row);
    if (row !== this.#analysedRow) {
      const texts = this.values(row) as Values<string>;
      if (texts !== this.#analysedTexts) {
        this.#tokens =
          typeof texts === 'string' ? this.analyzer(texts) : listOf(texts).flatMap((text) => this.analyzer(text));
      }
      this.#analysedTexts = texts;
      this.#analysedRow = row;
    }
    return this.#tokens;
  }
}
