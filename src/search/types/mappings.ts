/** Splits a text into the terms that `match` looks for. */
export type Analyzer = (text: string) => string[];

/** How one field is indexed. Parameters that only a server uses are accepted too. */
export interface FieldMapping {
  /** Such as `text`, `keyword`, `long`, `date` or `nested`. One that only a server has fails when it is queried. */
  readonly type?: string;
  /** A function, or an analyser's name, such as `'standard'` or `'folding'`, which also drops accents. */
  readonly analyzer?: string | Analyzer;
  /** The analyser for the text of queries, if it is not `analyzer`. */
  readonly search_analyzer?: string | Analyzer;
  /** The format of a `date`, or several joined by `||`. The default reads ISO dates and epoch milliseconds. */
  readonly format?: string;
  /** Multi-fields: the same value, indexed in other ways. */
  readonly fields?: Readonly<Record<string, FieldMapping>>;
  /** The fields of an object, by name. */
  readonly properties?: Readonly<Record<string, FieldMapping>>;
  readonly [parameter: string]: unknown;
}

/** The `mappings` of an index, as Elasticsearch spells them. */
export interface Mappings {
  /** The mapping of each field, by name. */
  readonly properties?: Readonly<Record<string, FieldMapping>>;
  readonly [parameter: string]: unknown;
}

/** Named parts of `settings.analysis`, each with its `type` and parameters. */
type AnalysisParts = Readonly<Record<string, Readonly<Record<string, unknown>>>>;

/** The `settings` of an index, as Elasticsearch spells them. Those that only a server uses are accepted too. */
export interface ServerSettings {
  /** Analysers and normalizers that mappings and queries can name, and the parts that they are made of. */
  readonly analysis?: {
    /** Analysers, which turn a text into terms. */
    readonly analyzer?: AnalysisParts;
    /** Normalizers, which respell the whole value of a `keyword` field. */
    readonly normalizer?: AnalysisParts;
    /** Tokenizers, which split a text. */
    readonly tokenizer?: AnalysisParts;
    /** Token filters, which change, drop or add terms. */
    readonly filter?: AnalysisParts;
    /** Character filters, which change a text before it is split. */
    readonly char_filter?: AnalysisParts;
  };
  readonly [setting: string]: unknown;
}
