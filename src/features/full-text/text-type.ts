import { describe } from '../../errors.js';
import { type Input, nearest, NO_OPTIONS } from '../../input.js';
import type { Field } from '../../search/mapping/field.js';
import { type FieldKind, textOf } from '../../search/mapping/field-types.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import type { Analysis } from '../../search/analysis.js';
import type { Analyzer } from '../../search/types/mappings.js';
import { ANALYZERS, standard } from './analysis/analyzers.js';

/** One for each function, since `cross_fields` groups the fields that have the same analyser. */
const checked = /* @__PURE__ */ new WeakMap<Analyzer, Analyzer>();

function checkedFunction(input: Input): Analyzer {
  const analyze = input.value as Analyzer;
  if (!checked.has(analyze)) {
    checked.set(analyze, (text) => {
      const tokens = analyze(text);
      const valid = Array.isArray(tokens) && tokens.every((token) => typeof token === 'string');
      return valid ? tokens : input.fail('the function must return an array of strings');
    });
  }
  return checked.get(analyze)!;
}

function analysisOf({ settings, features }: Mapping): Analysis | undefined {
  const defined = [settings.at('analysis'), settings.at('index').at('analysis')].find(({ given }) => given);
  return defined ? features.require('analysis', 'custom analysis', defined) : features.optional('analysis');
}

/** Reads an `analyzer` parameter: a name, or the user's own function. */
export function analyzerOf(input: Input, owner: Mapping): Analyzer | undefined {
  if (!input.given) return undefined;
  if (typeof input.value === 'function') return checkedFunction(input);
  const name = input.string();
  const analysis = analysisOf(owner);
  const found = analysis?.analyzer(input, owner) ?? (Object.hasOwn(ANALYZERS, name) ? ANALYZERS[name] : undefined);
  if (found || name === 'default') return found ?? standard;
  if (!analysis && !nearest(name, Object.keys(ANALYZERS))) {
    const languages = "a language's comes from 'neartime/languages/…', and settings.analysis needs customAnalysis";
    input.fail(`unknown analyzer ${describe(name)}; ${languages} from 'neartime/features'`);
  }
  return input.unknown('analyzer', name, [...Object.keys(ANALYZERS), ...(analysis?.names(owner) ?? [])]);
}

/** The analyser that an index's settings define for text that names none, if they do. */
export function defaultAnalyzer(owner: Mapping, name: 'default' | 'default_search'): Analyzer | undefined {
  return owner.settings.given ? analysisOf(owner)?.analyzer(NO_OPTIONS.with(name), owner) : undefined;
}

/** The field that holds the words of a field's values. Only an unmapped one has another. */
export function analysedField(field: Field, owner: Mapping): Field {
  return field.type === 'unmapped' ? field.words(defaultAnalyzer(owner, 'default') ?? standard) : field;
}

export function textType(mapping: Input, _: unknown, owner: Mapping): FieldKind {
  const named = analyzerOf(mapping.at('analyzer'), owner);
  const analyzer = named ?? defaultAnalyzer(owner, 'default') ?? standard;
  const gap = mapping.at('position_increment_gap');
  return {
    type: 'text',
    convert: textOf,
    analyzer: gap.given ? Object.assign((text: string) => analyzer(text), analyzer, { gap: gap.integer() }) : analyzer,
    searchAnalyzer:
      analyzerOf(mapping.at('search_analyzer'), owner) ?? named ?? defaultAnalyzer(owner, 'default_search') ?? analyzer,
    // Programs that pasted a mapping before its analyser was known here may write anything to the field.
    lenient: typeof mapping.at('analyzer').value === 'string' && !Object.values<unknown>(ANALYZERS).includes(named),
  };
}
