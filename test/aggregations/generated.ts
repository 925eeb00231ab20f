import type { Random } from '../support/random.js';

export const DAY = 86_400_000;
const WORDS = ['ash', 'aspen', 'beech', 'birch', 'elm', 'fir', 'oak', 'yew'];

export const MAPPINGS: any = {
  properties: {
    word: { type: 'keyword' },
    n: { type: 'double' },
    at: { type: 'date' },
    place: { type: 'geo_point' },
    items: {
      type: 'nested',
      properties: {
        word: { type: 'keyword' },
        n: { type: 'double' },
        parts: { type: 'nested', properties: { word: { type: 'keyword' }, n: { type: 'double' } } },
      },
    },
  },
};

/** Numbers are quarters, so that a plain sum is exact too. */
const number = (random: Random) => random.integer(-40, 80) / 4;

export function document(random: Random, id: number) {
  const some = (make: () => unknown) =>
    random.chance(0.15) ? null : random.chance(0.25) ? random.list(0, 3, make) : make();
  const values = () => ({ word: some(() => random.pick(WORDS)), n: some(() => number(random)) });
  return {
    id: `d${id}`,
    ...values(),
    rank: random.integer(0, 30),
    at: some(() => random.integer(0, 200) * (DAY / 8)),
    // On the equator, about 111 km apart.
    place: random.chance(0.8) ? { lat: 0, lon: random.integer(0, 9) } : null,
    items: random.list(0, 2, () => ({ ...values(), parts: random.list(0, 2, values) })),
  };
}

/** `scope` is the nested path of the rows, with a dot at its end. */
export function query(random: Random, scope = ''): object {
  if (random.chance(0.2)) return { bool: { filter: random.list(0, 2, () => query(random, scope)) } };
  return random.pick([
    { match_all: {} },
    { term: { [`${scope}word`]: random.pick(WORDS) } },
    { terms: { [`${scope}word`]: random.list(2, 5, () => random.pick(WORDS)) } },
    { range: { [`${scope}n`]: { gte: number(random) } } },
  ]);
}

const maybe = (random: Random, parameters: object) =>
  Object.fromEntries(Object.entries(parameters).filter(() => random.chance(0.3)));

function metric(random: Random, scope: string): object {
  const numbers = { field: `${scope}n`, ...maybe(random, { missing: 1.5 }) };
  const any = random.pick([numbers, { field: `${scope}word`, ...maybe(random, { missing: 'oak' }) }]);
  const sort = scope ? [{ _doc: 'asc' }] : random.pick([[{ rank: 'desc' }], [{ rank: 'asc' }], undefined]);
  return random.pick([
    ...['min', 'max', 'sum', 'avg', 'stats', 'extended_stats'].map((kind) => ({ [kind]: numbers })),
    { percentiles: { ...numbers, percents: [0, 25, 50, 87.5, 100], tdigest: { compression: 20_000 } } },
    { value_count: any },
    { cardinality: any },
    { top_hits: { size: random.integer(1, 4), ...!scope && { sort } } },
  ]);
}

function bucket(random: Random, scope: string, isTop: boolean): [definition: any, scopeBelow?: string] {
  const [word, n] = [`${scope}word`, `${scope}n`];
  const direction = () => random.pick(['asc', 'desc']);
  const ranges = (edge: () => number) => random.list(1, random.chance(0.1) ? 20 : 3, () => {
    const [from, to] = [edge(), edge()].sort((a, b) => a - b);
    return { key: `${from}..${to}`, from, to };
  });
  const terms = {
    shard_size: 1000,
    ...random.pick([
      { field: word, ...maybe(random, { missing: 'oak', include: 'a.*|b.+h|oak' }) },
      { field: word, ...maybe(random, { missing: 'oak', exclude: ['ash', 'fir'] }) },
      { field: n, ...maybe(random, { missing: 0, exclude: [1, 2.5] }) },
    ]),
    ...maybe(random, {
      size: random.integer(1, 6),
      min_doc_count: random.integer(0, 2),
      order: { [random.pick(['_key', '_count'])]: direction() },
    }),
  };
  const part = () => maybe(random, { order: direction(), missing_bucket: true });
  const sources = [
    { a: { terms: { field: word, ...part() } } },
    { b: { histogram: { field: n, interval: 8, ...part() } } },
  ];
  // A server miscounts distances whose ranges are out of order.
  const distances = ranges(() => random.integer(0, 9) * 111 + 50).sort((a, b) => a.from - b.from);
  const choices: [any, string?][] = [
    [{ terms }],
    [{ terms }],
    [{ range: { field: n, ranges: ranges(() => number(random)), ...maybe(random, { missing: 3 }) } }],
    [{ histogram: { field: n, interval: 5, ...maybe(random, { missing: 3, hard_bounds: { min: -5, max: 10 } }) } }],
    [{ filter: query(random, scope) }],
    [{ filters: { filters: { p: query(random, scope), q: query(random, scope) }, other_bucket: random.chance(0.5) } }],
    [{ missing: { field: word } }],
    [{ composite: { sources, size: 5, ...maybe(random, { after: { a: random.pick(WORDS), b: 0 } }) } }],
  ];
  if (isTop) choices.push([{ global: {} }]);
  if (scope) choices.push([{ reverse_nested: {} }, ''], [{ reverse_nested: {} }, '']);
  else {
    choices.push(
      [{ date_histogram: { field: 'at', fixed_interval: '5d' } }],
      [{ date_range: { field: 'at', ranges: ranges(() => random.integer(0, 25) * DAY) } }],
      [{ geo_distance: { field: 'place', origin: [0, 0], unit: 'km', ranges: distances } }],
      [{ nested: { path: 'items' } }, 'items.'],
      [{ nested: { path: 'items' } }, 'items.'],
    );
  }
  if (scope === 'items.parts.') choices.push([{ reverse_nested: { path: 'items' } }, 'items.']);
  else choices.push([{ nested: { path: 'items.parts' } }, 'items.parts.']);
  return random.pick(choices);
}

function pipelines(random: Random): object {
  return maybe(random, {
    total: { cumulative_sum: { buckets_path: '_count' } },
    change: { derivative: { buckets_path: '_count' } },
    page: { bucket_sort: { sort: [{ _count: 'desc' }], from: 1, size: 3 } },
  });
}

/** One or two aggregations of any kind, with up to `depth` levels of buckets. */
export function aggregations(random: Random, depth: number, scope = '', isTop = true): Record<string, any> {
  const one = () => {
    if (!depth || random.chance(0.2)) return metric(random, scope);
    const [definition, below = scope] = bucket(random, scope, isTop);
    if (random.chance(0.2)) return definition;
    const aggs = { ...aggregations(random, depth - 1, below, false), ...definition.histogram && pipelines(random) };
    return { ...definition, aggs };
  };
  return Object.fromEntries(random.list(1, 2, one).map((definition, at) => [`a${at}`, definition]));
}
