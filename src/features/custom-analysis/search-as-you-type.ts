import type { Input } from '../../input.js';
import type { FieldKind } from '../../search/mapping/field-types.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { type DetailedAnalyzer, tokensOf } from '../full-text/analysis/tokens.js';
import { textType } from '../full-text/text-type.js';
import { analyzerFrom } from './chains.js';
import { gramFilter, shingles } from './grams.js';
import type { TokenFilter } from './parts.js';

function then(analyzer: Analyzer, filter: TokenFilter): Analyzer {
  return analyzerFrom((text) => filter(tokensOf(analyzer, text)), (analyzer as DetailedAnalyzer).normalize ?? String);
}

/** Text with subfields that hold its runs of two and more words, so that words typed in their order rank higher. */
export function searchAsYouType(mapping: Input, features: unknown, owner: Mapping): FieldKind {
  const text = textType(mapping, features, owner);
  const most = mapping.at('max_shingle_size').integer(3, 2);
  if (most > 4) mapping.at('max_shingle_size').expected('2, 3 or 4');
  const subfields: Record<string, FieldKind> = {};
  for (let size = 2; size <= most; size++) {
    const runs = shingles(size, size, false, ' ', '');
    const [analyzer, searchAnalyzer] = [text.analyzer!, text.searchAnalyzer!].map((each) => then(each, runs));
    subfields[`_${size}gram`] = { ...text, analyzer, searchAnalyzer };
  }
  const prefixes = gramFilter(mapping.with({ max_gram: 20, preserve_original: true }), true);
  const longest = shingles(most, most, false, ' ', '');
  // An empty word past the end lets the last words begin runs too.
  const padded: TokenFilter = (tokens) =>
    tokens.concat(tokens.slice(-1).map((last) => ({ ...last, term: '', position: last.position + most - 1 })));
  subfields._index_prefix = {
    ...subfields[`_${most}gram`],
    analyzer: then(text.analyzer!, (tokens) => prefixes(longest(padded(tokens)))),
  };
  return { ...text, subfields, lenient: true };
}
