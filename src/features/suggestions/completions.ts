import type { Input } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { type FieldKind, numberOf, textOf } from '../../search/mapping/field-types.js';
import type { Analyzer } from '../../search/types/mappings.js';
import type { FieldIndex, Row } from '../../search/view.js';
import { isRecord, listOf } from '../../values.js';
import { ANALYZERS } from '../full-text/analysis/analyzers.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import { analyzerOf } from '../full-text/text-type.js';

/** Stands between the words of an input, as in Lucene, so that `foof` does not complete to `foo fighters`. */
const SEPARATOR = '\x1f';

/**
 * The `completion` type. Its analysers give one term, which is all the words in a row, and `convert` cuts an input to
 * the length that is indexed.
 */
export function completionType(mapping: Input, _?: unknown, owner?: Mapping): FieldKind {
  if (mapping.at('contexts').given) mapping.at('contexts').fail('only a server has completion contexts');
  const separator = mapping.at('preserve_separators').boolean(true) ? SEPARATOR : '';
  const longest = mapping.at('max_input_length').integer(50, 1);
  const joining = (analyze: Analyzer): Analyzer => (text) => [analyze(text).join(separator)];
  const named = (key: string): Analyzer | undefined => owner && analyzerOf(mapping.at(key), owner);
  const analyzer = named('analyzer') ?? ANALYZERS.simple;
  return {
    type: 'opaque',
    lenient: true,
    analyzer: joining(analyzer),
    searchAnalyzer: joining(named('search_analyzer') ?? analyzer),
    convert(value) {
      const text = textOf(value);
      // An object with inputs has no text of its own, but it counts for `exists`.
      return text === undefined || text.slice(0, longest + +(text.codePointAt(longest - 1)! > 0xffff));
    },
  };
}

/** One input of one row. */
export interface Completion {
  /** The analysed form, which a prefix is compared with. */
  readonly key: string;
  readonly text: string;
  readonly weight: number;
  readonly position: number;
}

/** The inputs of a completion field in one segment. */
export class Completions implements FieldIndex {
  covered = 0;
  /** By the first character of their keys. */
  readonly byInitial = new Map<string, Completion[]>();
  readonly #field: Field;

  constructor(field: Field) {
    this.#field = field;
  }

  append(row: Row, position: number): void {
    const { raw, convert, analyzer } = this.#field;
    // All are analysed before any is added, so that an analyser which throws leaves no half of a row behind.
    const completions = listOf(raw(row)).flatMap((value) => {
      const weight = (isRecord(value) ? numberOf(value.weight) : undefined) ?? 1;
      const inputs = listOf(isRecord(value) ? value.input : value).filter((input) => input !== null);
      const texts = inputs.map(convert).filter((text) => typeof text === 'string');
      return texts.map((text) => ({ key: analyzer(text)[0], text, weight, position }));
    });
    for (const completion of completions) {
      const initial = completion.key[0];
      if (initial) (this.byInitial.get(initial) ?? this.byInitial.set(initial, []).get(initial)!).push(completion);
    }
  }
}
