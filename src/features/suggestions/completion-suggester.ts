import { editDistance } from '../../algorithms/edit-distance.js';
import { memoize } from '../../algorithms/memoize.js';
import { type Input, NO_OPTIONS } from '../../input.js';
import type { Context } from '../../search/context.js';
import { Field } from '../../search/mapping/field.js';
import { checkPatternLength } from '../patterns/pattern-length.js';
import type { Suggestion } from '../../search/types/suggest.js';
import { fieldIndexOf, type Row, type View, visibleLength } from '../../search/view.js';
import { compareTerms, type Data, isRecord } from '../../values.js';
import { Completions, completionType } from './completions.js';

/** Gives what a key's weight is multiplied by, or `undefined` if the key does not complete the prefix. */
type PrefixTest = (key: string) => number | undefined;

/** One character for each byte of a text's UTF-8, in which the server counts edits unless it is told otherwise. */
function utf8(text: string): string {
  if (!/[^\0-~]/.test(text)) return text;
  const escaped = encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));
  return escaped.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** Accepts keys that start within a few edits of the prefix. The more of its start is spelt right, the higher. */
function fuzzyTest(prefix: string, options: Input): PrefixTest {
  options.keys(['fuzziness', 'transpositions', 'min_length', 'prefix_length', 'unicode_aware']);
  const fuzziness = options.at('fuzziness');
  const allowed = /^auto/i.test(String(fuzziness.value)) ? 1 : fuzziness.integer(1);
  if (allowed > 2) fuzziness.expected('0, 1, 2 or "AUTO"');
  const swaps = options.at('transpositions').boolean(true);
  const fixed = options.at('prefix_length').integer(1);
  const unitsOf = options.at('unicode_aware').boolean() ? (text: string) => [...text] : utf8;
  const typed = unitsOf(prefix);
  const edits = typed.length <= fixed || typed.length < options.at('min_length').integer(3) ? 0 : allowed;
  const rest = typed.slice(fixed);
  return (key) => {
    const units = unitsOf(key);
    let common = 0;
    while (common < typed.length && units[common] === typed[common]) common++;
    if (common < Math.min(fixed, typed.length)) return undefined;
    // The shortest start of the key that is near enough is the one that counts.
    for (let end = Math.max(typed.length - edits, fixed); end <= typed.length + edits && end <= units.length; end++) {
      if (editDistance(rest, units.slice(fixed, end), edits, swaps) <= edits) return Math.min(common, end);
    }
    return common === typed.length ? common : undefined;
  };
}

/** An unmapped field completes as one with the default mapping would. */
const asCompletion = /* @__PURE__ */ memoize(({ raw }: Field) => new Field({ ...completionType(NO_OPTIONS), raw }));

function completionField(input: Input, { mapping }: Context): Field {
  const name = input.string();
  const field = mapping.anyField(name, input);
  if (field.type === 'unmapped') return asCompletion(field);
  return mapping.declared.get(name)?.type === 'completion' ? field : input.fail(`"${name}" is not a completion field`);
}

/** Suggests the heaviest inputs that start with `text`, one for each document. `sourceOf` gives their `_source`. */
export function completionSuggester(
  text: string,
  options: Input,
  context: Context,
  sourceOf: (row: Row) => Data | undefined,
): (view: View) => Suggestion[] {
  options.keys(['field', 'size', 'shard_size', 'skip_duplicates', 'fuzzy']);
  const field = completionField(options.at('field'), context);
  const size = options.at('size').integer(5, 1);
  const distinct = options.at('skip_duplicates').boolean();
  checkPatternLength(text, options);
  const [prefix] = field.searchAnalyzer(text);
  const fuzzy = options.at('fuzzy');
  const isFuzzy = isRecord(fuzzy.value) || fuzzy.boolean();
  const exact: PrefixTest = (key) => (key.startsWith(prefix) ? 0 : undefined);
  const test = isFuzzy ? fuzzyTest(prefix, isRecord(fuzzy.value) ? fuzzy : NO_OPTIONS) : exact;
  // A character beyond ASCII shares its first byte with others.
  const anyInitial = isFuzzy && (!fuzzy.at('prefix_length').integer(1) || prefix > '\x7f');

  function candidatesIn(view: View): { text: string; score: number; row: Row }[] {
    const found = [];
    for (const segment of prefix ? view.segments : []) {
      const { byInitial } = fieldIndexOf(segment, field, 'completions', Completions);
      const length = visibleLength(view, segment);
      for (const completions of anyInitial ? byInitial.values() : [byInitial.get(prefix[0]) ?? []]) {
        for (const { key, text, weight, position } of completions) {
          const boost = position < length && segment.died[position] > view.generation ? test(key) : undefined;
          if (boost === undefined) continue;
          found.push({ text, score: weight && boost ? weight * boost : weight + boost, row: segment.rows[position] });
        }
      }
    }
    return found.sort((a, b) => b.score - a.score || compareTerms(a.text, b.text) || a.row.order - b.row.order);
  }

  return (view) => {
    const listed = new Set<Row | string>();
    const completions = [];
    for (const { text, score, row } of candidatesIn(view)) {
      if (completions.length === size) break;
      if (distinct && listed.has(text)) continue;
      listed.add(text);
      if (listed.has(row)) continue;
      listed.add(row);
      const _source = sourceOf(row);
      const _index = context.mapping.indexOf?.(row) ?? options.index;
      completions.push({ text, _index, _id: row.id, _score: score, ...(_source && { _source }) });
    }
    return [{ text, offset: 0, length: text.length, options: completions }];
  };
}
