/** Splits a text into the terms that `match` looks for. */
export type Analyzer = (text: string) => string[];

/** How one field is indexed. Parameters that only a server uses are accepted too. */
export interface FieldMapping {
  /** `text`, `keyword`, a number type, `boolean` or `date`. Any other type fails only when it is queried. */
  readonly type?: string;
  /** `'standard'`, `'folding'` (also drops accents), `'simple'`, `'whitespace'`, `'keyword'` or a function. */
  readonly analyzer?: string | Analyzer;
  readonly search_analyzer?: string | Analyzer;
  readonly format?: string;
  /** Multi-fields: the same value, indexed in other ways. */
  readonly fields?: Readonly<Record<string, FieldMapping>>;
  readonly properties?: Readonly<Record<string, FieldMapping>>;
  readonly [parameter: string]: unknown;
}

/** The `mappings` of an index, as Elasticsearch spells them. */
export interface Mappings {
  readonly properties?: Readonly<Record<string, FieldMapping>>;
  readonly [parameter: string]: unknown;
}

/** Named parts of `settings.analysis`, each with its `type` and parameters. */
type AnalysisParts = Readonly<Record<string, Readonly<Record<string, unknown>>>>;

/** The `settings` of an index, as Elasticsearch spells them. Those that only a server uses are accepted too. */
export interface ServerSettings {
  /** Analysers and normalizers that mappings and queries can name, and the parts that they are made of. */
  readonly analysis?: {
    readonly analyzer?: AnalysisParts;
    readonly normalizer?: AnalysisParts;
    readonly tokenizer?: AnalysisParts;
    readonly filter?: AnalysisParts;
    readonly char_filter?: AnalysisParts;
  };
  readonly [setting: string]: unknown;
}
