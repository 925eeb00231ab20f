import { query } from './queries.js';
import { NUMBERS, STRINGS, type Values } from './values.js';

type Clause = (draw: Values) => object;

const escaped = (text: string) => text.replace(/[+\-!():^[\]"{}~*?\\/&|<>=\s]/g, '\\$&');
const plainWord = (draw: Values, field = draw.field(['text'])) => draw.words(field, 1).replace(/[^\p{L}]/gu, '') || 'a';
/** Unmapped, a string is exact where a server's dynamic mapping has analysed it. */
const termField = (draw: Values) => draw.field(draw.corpus.mappings ? STRINGS : ['keyword']);

function fields(draw: Values, kinds = STRINGS): string[] {
  const listed = new Set([draw.field(['text']), ...draw.random.list(0, 2, () => draw.field(kinds))]);
  return [...listed].map(({ path }) => path + draw.random.pick(['', '', '^2', '^0.5']));
}

/** Fields, a pattern or none. Unmapped, `.keyword` counts the long texts that a server's dynamic mapping leaves out. */
function fieldsOrPatterns(draw: Values): object {
  const { path, values } = draw.field(['text']);
  const differs = !draw.corpus.mappings && values.some(({ length }) => length > 256);
  if (differs || draw.random.chance(0.7)) return { fields: fields(draw) };
  return draw.corpus.mappings && draw.random.chance(0.5) ? {} : { fields: [`${path}*`] };
}

function regexp({ random }: Values, text: string): string {
  const piece = (letter: string) => {
    const literal = /[\p{L}\d]/u.test(letter) ? letter : `\\${letter}`;
    if (random.chance(0.6)) return literal;
    return random.pick([
      '.', '.*', '@', `${literal}?`, `${literal}+`, `[${literal}a-f]`, '[^x-z]', '\\w', '\\D', `(${literal}|e|#)`,
      `${literal}{1,2}`, '<0-12>', '<01-30>', `(.&${literal})`, '~(z)', '(..?)',
    ]);
  };
  return [...text].slice(0, 5).map(piece).join('') + random.pick(['', '.*', '.*']);
}

function classic(draw: Values, depth = 1): string {
  const { random } = draw;
  const text = draw.field(['text']);
  const on = random.chance(0.4) ? `${escaped(text.path)}:` : '';
  const number = draw.field(['integer']);
  const operand = () => random.pick([
    () => on + plainWord(draw, text),
    () => plainWord(draw),
    () => `${plainWord(draw)} ${plainWord(draw)}`,
    () => `${on}"${draw.words(text).replace(/["\\]/g, '\\$&')}"${random.pick(['', '', '~2'])}`,
    () => `${on}${draw.start(plainWord(draw, text))}*`,
    () => `${on}${draw.pattern(plainWord(draw, text)) || 'a'}?`,
    () => `${on}/${draw.start(plainWord(draw, text))}.?/`,
    () => `${escaped(number.path)}:${random.pick(['>', '<=', ''])}${Math.abs(random.pick(number.values))}`,
    () => `${escaped(number.path)}:[${random.pick(number.values)} TO ${random.pick(['*]', '100}'])}`,
    () => `_exists_:${escaped(number.path)}`,
    () => depth ? `${on}(${classic(draw, 0)})` : plainWord(draw),
  ])();
  const clause = () => random.pick(['', '', '', '', '+', '-', 'NOT ']) + operand() + random.pick(['', '', '', '^2']);
  const conjunction = () => random.pick([' ', ' ', ' AND ', ' OR ', ' && ']);
  return random.list(1, 3, clause).reduce((all, next) => all + conjunction() + next);
}

function simple(draw: Values): string {
  const { random } = draw;
  const piece = () => random.chance(0.55) ? plainWord(draw) + random.pick([' ', ' ', '* ', '']) : random.pick([
    ' + ', ' | ', ' -', '(', ')', '"', '\\', `"${draw.words(draw.field(['text'])).replace(/~/g, '')}"~1 `, ' ',
  ]);
  return random.list(1, 7, piece).join('');
}

function scoreFunction(draw: Values): object {
  const { random } = draw;
  const field = draw.field([...NUMBERS, 'date']);
  const curve = field.kind === 'date'
    ? { origin: draw.date(field, false), scale: random.pick(['3h', '400d']), ...draw.some({ offset: '1d' }) }
    : { origin: random.pick(field.values), scale: random.pick([5, 1e6]), ...draw.some({ offset: 2, decay: 0.2 }) };
  const mode = draw.some({ multi_value_mode: random.pick(['max', 'avg', 'sum']) });
  const factor = { field: draw.field(NUMBERS).path, modifier: 'square', missing: 1, ...draw.some({ factor: 0.1 }) };
  const weight = { weight: random.pick([0.5, 2, 7]) };
  const decay = { [random.pick(['gauss', 'exp', 'linear'])]: { [field.path]: curve, ...mode } };
  return random.pick([weight, { field_value_factor: factor }, decay, decay]);
}

const syntaxParameters = (draw: Values) => draw.some({ default_operator: 'and', analyze_wildcard: true, boost: 2 });

export const FEATURE_CLAUSES: Record<string, Clause> = {
  match_phrase(draw) {
    const field = draw.field(['text']);
    const words = draw.words(field, 5).split(' ').filter(() => draw.random.chance(0.8));
    if (draw.random.chance(0.3)) words.reverse();
    return { [field.path]: { query: words.join(' '), slop: draw.random.pick([1, 2, 5, 120]) } };
  },
  match_phrase_prefix(draw) {
    const field = draw.field(['text']);
    return { [field.path]: { query: draw.start(draw.words(field)), ...draw.some({ slop: 2, max_expansions: 3 }) } };
  },
  multi_match(draw) {
    const type = draw.random.pick(['cross_fields', 'cross_fields', 'phrase_prefix', 'best_fields', 'most_fields']);
    const text = [plainWord(draw), ...draw.random.list(0, 2, () => plainWord(draw))].join(' ');
    if (type === 'phrase_prefix') return { type, query: draw.start(text), fields: fields(draw, ['text']) };
    const parameters = draw.some({ operator: 'and', tie_breaker: 0.3, minimum_should_match: '60%' });
    return { type, query: text, ...fieldsOrPatterns(draw), ...parameters };
  },
  regexp(draw) {
    const field = termField(draw);
    const value = regexp(draw, draw.word(field) || 'a');
    return { [field.path]: { value, ...draw.some({ case_insensitive: true, flags: 'INTERVAL|ANYSTRING' }, 0.15) } };
  },
  query_string: (draw) => ({
    query: classic(draw),
    ...fieldsOrPatterns(draw),
    ...syntaxParameters(draw),
    ...draw.some({ type: draw.random.pick(['most_fields', 'cross_fields']), phrase_slop: 1 }, 0.15),
  }),
  simple_query_string: (draw) => ({
    query: simple(draw),
    ...fieldsOrPatterns(draw),
    ...syntaxParameters(draw),
    ...draw.some({ flags: 'OR|NOT|PHRASE|WHITESPACE' }, 0.1),
  }),
  dis_max: (draw) => ({
    queries: draw.random.list(1, 3, () => query(draw, true, 0)),
    ...draw.some({ tie_breaker: 0.4 }),
  }),
  boosting: (draw) => ({ positive: query(draw, true, 0), negative: query(draw, false, 0), negative_boost: 0.3 }),
  function_score(draw) {
    const { random } = draw;
    const extras = () => draw.some({ filter: query(draw, false, 0), weight: 3 });
    const functions = random.list(1, 3, () => ({ ...scoreFunction(draw), ...extras() }));
    return {
      ...draw.some({ query: query(draw, true, 0) }, 0.7),
      ...random.chance(0.8) ? { functions } : scoreFunction(draw),
      ...draw.some({
        score_mode: random.pick(['sum', 'avg', 'first', 'max', 'min']),
        boost_mode: random.pick(['replace', 'sum', 'avg', 'max', 'min']),
      }, 0.5),
      ...draw.some({ max_boost: 3, min_score: 0.77, boost: 2 }, 0.2),
    };
  },
};

/** A request with one of the clauses that the features `queryString`, `scoring`, `patterns` and `fullText` bring. */
export function featureRequest(draw: Values, name: string): object {
  return { query: { [name]: FEATURE_CLAUSES[name](draw) }, ...draw.some({ min_score: 1.234 }, 0.1) };
}
