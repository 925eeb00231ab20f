import { standard } from '../../../src/features/full-text/analysis/analyzers.js';
import { editDistance } from '../../../src/algorithms/edit-distance.js';
import { COLUMNS, NUMBERS, STRINGS, type Values } from './values.js';

type Clause = (draw: Values, inner: (scored: boolean) => object) => object;

const boost = (draw: Values) => draw.some({ boost: draw.random.pick([0, 0.5, 2, 3.7]) }, 0.15);
const minimum = ({ random }: Values) =>
  random.pick([0, 1, 2, '2', -1, '50%', '75%', '-25%', '100%', '2<60%', '1<-1 3<50%']);

/** The short form where it is enough, most of the time. */
function onField(draw: Values, path: string, key: string, value: unknown, parameters: object = {}) {
  const rest = { ...parameters, ...boost(draw) };
  return { [path]: Object.keys(rest).length || draw.random.chance(0.3) ? { [key]: value, ...rest } : value };
}

function fuzziness(draw: Values, transpositions: string) {
  const { random } = draw;
  return {
    fuzziness: random.pick([0, 1, 2, '1', 'AUTO', 'AUTO', 'auto', 'AUTO:2,5']),
    ...draw.some({
      prefix_length: random.integer(0, 3),
      max_expansions: random.pick([1, 3, 10]),
      [transpositions]: false,
    }),
  };
}

function wordParameters(draw: Values) {
  const { random } = draw;
  return {
    ...draw.some({ operator: random.pick(['and', 'AND', 'or']), minimum_should_match: minimum(draw) }),
    ...random.chance(0.25) && fuzziness(draw, 'fuzzy_transpositions'),
  };
}

const analysis = (draw: Values) =>
  draw.some({ zero_terms_query: 'all', analyzer: draw.random.pick(['standard', 'simple', 'whitespace']) }, 0.08);

/** Unmapped, a string is exact where a server's dynamic mapping has analysed it. */
const termField = (draw: Values, kinds = [...COLUMNS, 'text' as const]) =>
  draw.field(draw.corpus.mappings ? kinds : kinds.filter((kind) => kind !== 'text'));

function caseless(draw: Values, path: string, text: string) {
  if (!text || draw.random.chance(0.7)) return onField(draw, path, 'value', text);
  return onField(draw, path, 'value', draw.random.chance(0.5) ? text.toUpperCase() : text, { case_insensitive: true });
}

const LEAVES: Record<string, Clause> = {
  match_all: boost,
  match_none: () => ({}),
  ids: (draw) => ({
    values: [...draw.random.list(0, 5, () => draw.random.pick(draw.corpus.docs).id), 'none'],
    ...boost(draw),
  }),
  exists: (draw) => ({
    field: draw.field().path.replace(/\..*/, (rest) => draw.random.pick([rest, rest, ''])),
    ...boost(draw),
  }),
  term(draw) {
    const field = termField(draw);
    const value = draw.value(field);
    return typeof value === 'string' && STRINGS.includes(field.kind)
      ? caseless(draw, field.path, value)
      : onField(draw, field.path, 'value', value);
  },
  terms(draw) {
    const field = termField(draw);
    return { [field.path]: draw.random.list(0, 5, () => draw.value(field)), ...boost(draw) };
  },
  range(draw) {
    const { random } = draw;
    const field = termField(draw, random.chance(0.8) ? [...NUMBERS, 'date'] : undefined);
    const bound = () => field.kind === 'date' ? draw.date(field, true) : draw.value(field);
    const [low, high] = [bound(), bound()].sort((a, b) => a < b ? -1 : 1);
    const bounds = random.chance(0.15)
      ? { from: low, to: random.pick([high, null]), ...draw.some({ include_lower: false, include_upper: false }) }
      : draw.some({ [random.pick(['gt', 'gte'])]: low, [random.pick(['lt', 'lte'])]: high }, 0.75);
    // The server would shift epoch milliseconds by the zone.
    const zone = field.kind === 'date' && [low, high].every((date) => typeof date === 'string')
      && draw.some({ time_zone: draw.zone() }, 0.4);
    return { [field.path]: { ...bounds, ...zone, ...boost(draw) } };
  },
  prefix(draw) {
    const field = termField(draw, STRINGS);
    return caseless(draw, field.path, draw.start(draw.word(field)));
  },
  wildcard(draw) {
    const field = termField(draw, STRINGS);
    return caseless(draw, field.path, draw.pattern(draw.word(field)) || '*');
  },
  fuzzy(draw) {
    const field = termField(draw, STRINGS);
    const parameters = draw.random.chance(0.6) ? fuzziness(draw, 'transpositions') : {};
    return onField(draw, field.path, 'value', draw.misspelt(draw.word(field)) || 'a', parameters);
  },
  match(draw) {
    const field = draw.field(draw.random.chance(0.8) ? ['text'] : undefined);
    if (field.kind !== 'text') return onField(draw, field.path, 'query', draw.value(field));
    const parameters = { ...wordParameters(draw), ...analysis(draw) };
    const text = draw.text(field);
    return onField(draw, field.path, 'query', 'fuzziness' in parameters ? draw.misspelt(text) : text, parameters);
  },
  match_phrase(draw) {
    const field = draw.field(['text']);
    return onField(draw, field.path, 'query', draw.words(field), analysis(draw));
  },
  match_bool_prefix(draw) {
    const field = draw.field(draw.random.chance(0.9) ? ['text'] : STRINGS);
    return onField(draw, field.path, 'query', draw.start(draw.text(field)), wordParameters(draw));
  },
  multi_match(draw) {
    const { random } = draw;
    const fields = [...new Set([draw.field(['text']), ...random.list(0, 2, () => draw.field(STRINGS))])];
    const type = random.pick([undefined, 'best_fields', 'most_fields', 'bool_prefix', 'phrase']);
    const text = draw.text(random.pick(fields));
    return {
      query: type === 'bool_prefix' ? draw.start(text) : text,
      fields: fields.map(({ path }) => path + random.pick(['', '', '^2', '^0.5'])),
      ...type && { type },
      ...type !== 'phrase' && wordParameters(draw),
      ...draw.some({ tie_breaker: 0.3 }),
      ...boost(draw),
    };
  },
};

const COMPOUNDS: Record<string, Clause> = {
  constant_score: (draw, inner) => ({ filter: inner(false), ...boost(draw) }),
  bool(draw, inner) {
    const { random } = draw;
    const clauses = (scored: boolean, most: number) =>
      random.chance(0.2) ? inner(scored) : random.list(0, most, () => inner(scored));
    return {
      ...draw.some({ must: clauses(true, 2), filter: clauses(false, 2), must_not: clauses(false, 2) }, 0.35),
      ...draw.some({ should: clauses(true, 4) }, 0.65),
      ...draw.some({ minimum_should_match: minimum(draw) }),
      ...boost(draw),
    };
  },
};

// A name that is repeated comes up more often.
const COMPOUND_NAMES = [...Object.keys(COMPOUNDS), 'bool', 'bool', 'bool'];
const LEAF_NAMES = [...Object.keys(LEAVES), 'term', 'range', 'range', 'match', 'match', 'multi_match'];

/** Whether docs/differences.md says that the clause finds the same documents as on a server, with other scores. */
function scoresDiffer({ corpus }: Values, name: string, body: any): boolean {
  const field = corpus.fields.find(({ path }) => path in body);
  if (name === 'terms' || name === 'range') return field!.kind === 'boolean';
  if (!corpus.mappings && (name === 'term' || (name === 'match' && field!.kind === 'boolean'))) return true;
  const { query: text, fuzziness, operator } = (field ? body[field.path] : body) ?? {};
  if (!fuzziness || !text || /and/i.test(operator)) return false;
  // Two fuzzy words this close may both stand for one indexed term.
  const words = [...new Set([...standard(text), ...text.split(' ')])].map((word) => [...word]);
  return words.some((word, at) => words.slice(0, at).some((other) => editDistance(word, other, 4) <= 4));
}

/** A query of any shape. `scored` says whether its scores will be looked at. */
export function query(draw: Values, scored = true, depth = 2): object {
  const { random } = draw;
  const name = random.pick(depth && random.chance(0.35) ? COMPOUND_NAMES : LEAF_NAMES);
  const body = (LEAVES[name] ?? COMPOUNDS[name])(draw, (counts) => query(draw, scored && counts, depth - 1));
  return scored && scoresDiffer(draw, name, body) ? { constant_score: { filter: { [name]: body } } } : { [name]: body };
}
