import type { Input } from '../../input.js';
import type { FeatureDefinition, RequestKey } from '../../search/feature.js';
import { MATCH_NONE } from '../../search/queries/query.js';
import { queryText } from '../../search/queries/query-text.js';
import type { Suggestion } from '../../search/types/suggest.js';
import type { Row } from '../../search/view.js';
import type { Data } from '../../values.js';
import { completionSuggester } from './completion-suggester.js';
import { completionType } from './completions.js';
import { termSuggester } from './term-suggester.js';

function freezeAll(entries: readonly Suggestion[]): readonly Suggestion[] {
  for (const entry of entries) Object.freeze(Object.freeze(entry).options).forEach((option) => Object.freeze(option));
  return Object.freeze(entries);
}

const suggest: RequestKey = (input, plan, request) => {
  const { context, query } = plan;
  const source = request.at('_source');
  const project = source.given && context.mapping.features.find('hitKeys', '_source', source)!(source, context, query);
  const sourceOf = (row: Row): Data | undefined =>
    source.value === false ? undefined : project ? (project(row)!.doc as Data) : row.doc;

  const suggesters = input.keys().filter((name) => name !== 'text').map((name) => {
    const body = input.at(name);
    context.countClauses(1, body);
    const kinds = body.keys(['text', 'prefix', 'term', 'completion']).filter((key) => !/text|prefix/.test(key));
    if (kinds.length !== 1) body.fail('expected exactly one of term and completion');
    const text: Input = [body.at('prefix'), body.at('text'), input.at('text')].find(({ given }) => given) ?? body;
    if (text === body) body.fail('expected a text or a prefix');
    const compile = kinds[0] === 'term' ? termSuggester : completionSuggester;
    return { name, run: compile(queryText(text), body.at(kinds[0]), context, sourceOf) };
  });
  // Suggestions come from all documents, whatever the query matches.
  context.needsIndex = true;
  // A request for nothing but suggestions has no hits on the server.
  const alone = suggesters.length > 0 && !request.at('query').given && !plan.aggregations;

  return {
    ...plan,
    hitQuery: alone ? MATCH_NONE : plan.hitQuery,
    fetch(result, page, view) {
      const suggestions = Object.fromEntries(suggesters.map(({ name, run }) => [name, freezeAll(run(view))]));
      return Object.freeze({ ...(plan.fetch?.(result, page, view) ?? result), suggest: Object.freeze(suggestions) });
    },
  };
};

export const SUGGESTIONS: FeatureDefinition = {
  name: 'suggestions',
  fieldTypes: { completion: completionType },
  requestKeys: { suggest },
};
