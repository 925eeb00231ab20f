import type { Input } from '../../input.js';
import { withParameters } from '../../search/queries/clause.js';
import { MATCH_NONE } from '../../search/queries/query.js';
import { queryText } from '../../search/queries/query-text.js';
import { listedFields, withFieldPatterns } from '../full-text/field-patterns.js';
import { readStrategy } from '../full-text/multi-match.js';
import { withMinimum } from '../full-text/text-options.js';
import { readFlags } from '../patterns/flags.js';
import { parseClassic } from './classic-parser.js';
import { FLAGS, parseSimple } from './simple-parser.js';
import { SHARED_PARAMETERS, TermQueries } from './term-queries.js';

function classicText(body: Input): Input {
  const text = queryText(body.at('query'));
  return body.at('query').with(body.at('escape').boolean() ? text.replace(/[\\+\-!():^[\]"{}~*?|&/]/g, '\\$&') : text);
}

export const queryStringClause = /* @__PURE__ */ withParameters(
  /* @__PURE__ */ SHARED_PARAMETERS.concat(
    ['default_field', 'type', 'tie_breaker', 'fuzziness', 'phrase_slop', 'quote_analyzer', 'time_zone', 'escape'],
    ['allow_leading_wildcard'],
    // These only tune a server.
    ['enable_position_increments', 'max_determinized_states', 'rewrite', 'fuzzy_rewrite'],
  ),
  (body, outer) => {
    const listed = listedFields(body.at(body.at('default_field').given ? 'default_field' : 'fields'), outer.mapping);
    return withFieldPatterns(outer, (find, context) => {
      const query = parseClassic(classicText(body), new TermQueries(body, listed, find, readStrategy(body), context));
      return query ? withMinimum(query, body.at('minimum_should_match')) : MATCH_NONE;
    });
  },
);

export const simpleQueryStringClause = /* @__PURE__ */ withParameters(
  /* @__PURE__ */ SHARED_PARAMETERS.concat('flags'),
  (body, outer) => {
    const listed = listedFields(body.at('fields'), outer.mapping);
    const flags = readFlags(body.at('flags'), FLAGS);
    return withFieldPatterns(outer, (find, context) => {
      const forgiving = { lenient: true, unlimited: true };
      const make = new TermQueries(body, listed, find, { kind: 'words', tieBreaker: 1 }, context, forgiving);
      const query = parseSimple(queryText(body.at('query')), flags, make);
      return query ? withMinimum(query, body.at('minimum_should_match')) : MATCH_NONE;
    });
  },
);
