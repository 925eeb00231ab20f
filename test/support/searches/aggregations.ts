import type { FieldInfo } from './corpora.js';
import { query } from './queries.js';
import { COLUMNS, NUMBERS, type Values } from './values.js';

type Kind = (draw: Values, figures: string[]) => object;

const HOUR = 3_600_000;
const CALENDAR: [hours: number, ...names: string[]][] = [
  [1, 'hour', '1h'], [24, 'day', '1d'], [168, 'week', '1w'], [730, 'month', '1M'], [2190, 'quarter', '1q'],
  [8760, 'year', '1y'],
];
const FORMATS = ['yyyy-MM-dd', "yyyy/MM/dd'T'HH:mmXXX", 'epoch_millis', 'date_time'];
const FIXED: [hours: number, name: string][] = [[1.5, '90m'], [12, '12h'], [24, '1d'], [240, '10d'], [9600, '400d']];

/** Unmapped, an ISO string is a key as it is spelled, not as the time that it stands for. */
const exactKinds = ({ corpus }: Values) => COLUMNS.filter((kind) => corpus.mappings || kind !== 'date');
const span = ({ values }: FieldInfo) => Math.max(...values) - Math.min(...values);
const plain = (draw: Values, field: FieldInfo) => {
  const value = draw.random.pick(field.values);
  return field.kind === 'date' ? (field.spell?.(value) ?? new Date(value).toJSON()) : value;
};
const source = (draw: Values, field: FieldInfo) => ({
  field: field.path,
  ...draw.some({ missing: field.kind === 'keyword' ? 'N/A' : plain(draw, field) }, 0.2),
});
const printed = (draw: Values, field: FieldInfo, body: Record<string, unknown>) =>
  // A format also reads the dates in the aggregation, which are spelled for the field.
  field.kind !== 'date' || body.missing || body.extended_bounds || body.hard_bounds || body.include || body.exclude
    ? body
    : { ...body, ...draw.some({ format: draw.random.pick(FORMATS) }) };

function order(draw: Values, figures: string[]) {
  const { random } = draw;
  const criterion = () => ({ [random.pick(['_count', '_key', ...figures])]: random.pick(['asc', 'desc']) });
  return random.chance(0.7) ? criterion() : [criterion(), criterion()];
}

function histogramParameters(draw: Values, field: FieldInfo, figures: string[]) {
  const [min, max] = [plain(draw, field), plain(draw, field)].sort((a, b) => a < b ? -1 : 1);
  return {
    ...source(draw, field),
    ...draw.some({
      min_doc_count: draw.random.integer(0, 3),
      [draw.random.pick(['extended_bounds', 'hard_bounds'])]: { min, max },
      order: order(draw, figures),
    }),
  };
}

function interval(draw: Values, field: FieldInfo) {
  const { random } = draw;
  if (field.kind !== 'date') {
    return { interval: +(span(field) / random.integer(2, 20)).toPrecision(random.integer(1, 2)) };
  }
  const fixed = random.chance(0.35);
  const [, ...names] = random.pick((fixed ? FIXED : CALENDAR).filter(([hours]) => span(field) / HOUR / hours < 500));
  return {
    [fixed ? 'fixed_interval' : 'calendar_interval']: random.pick(names),
    ...draw.some({ time_zone: draw.zone() }, 0.6),
  };
}

/** A list of the field's values or, for a keyword, a regular expression. */
function someTerms(draw: Values, field: FieldInfo, asPattern: boolean) {
  if (!asPattern) return draw.random.list(1, 12, () => plain(draw, field));
  return draw.random.pick(['[A-M].*', '.*e.*', '([a-zA-Z]+ )+?[aAcCpP].*', '.{1,4}', '.*(a|n|s)', '[^a-z]+']);
}

const leadsToArray = (value: any, [key, ...rest]: string[]): boolean =>
  Array.isArray(value) || (key !== undefined && value != null && leadsToArray(value[key], rest));

function compositeSource(draw: Values) {
  let field = draw.field(exactKinds(draw));
  // A server counts a document again for each of its numbers that falls in the same bucket of a composite.
  if (draw.corpus.docs.some((doc) => leadsToArray(doc, field.path.split('.')))) field = draw.field(['keyword']);
  const body = {
    field: field.path,
    ...draw.some({ order: draw.random.pick(['asc', 'desc']), missing_bucket: true }, 0.4),
  };
  if (field.kind === 'keyword' || field.kind === 'boolean' || draw.random.chance(0.4)) return { terms: body };
  return { [field.kind === 'date' ? 'date_histogram' : 'histogram']: { ...body, ...interval(draw, field) } };
}

/** Pipelines over the figures of a bucket. */
function pipelines(draw: Values, kind: string, body: any, figures: string[]) {
  const { random } = draw;
  const path = () => random.pick(['_count', ...figures]);
  const gaps = () => draw.some({ gap_policy: random.pick(['skip', 'insert_zeros']) });
  const sort = [{ [path()]: random.pick(['asc', 'desc']) }, { _key: 'asc' }];
  const cut = { bucket_sort: { sort, ...gaps(), ...draw.some({ from: 1, size: 3 }, 0.5) } };
  if (kind === 'terms') return draw.some({ cut }, 0.15);
  // A server takes these only on a histogram that has all its empty buckets.
  if (!kind.endsWith('histogram') || body.min_doc_count) return {};
  const total = { cumulative_sum: { buckets_path: path() } };
  return draw.some({ total, change: { derivative: { buckets_path: path(), ...gaps() } }, cut });
}

const metric: Kind = (draw) => {
  const field = draw.field(draw.random.chance(0.8) ? NUMBERS : ['date', 'boolean', 'integer']);
  return source(draw, field);
};

const METRICS: Record<string, Kind> = {
  min: metric,
  max: metric,
  sum: metric,
  avg: metric,
  stats: metric,
  extended_stats: (draw) => ({ ...source(draw, draw.field(NUMBERS)), ...draw.some({ sigma: 3 }) }),
  percentiles: (draw) => ({
    ...source(draw, draw.field(NUMBERS)),
    ...draw.some({ percents: [50, 0, 99.9, 33], keyed: false }, 0.4),
    // With this much room a server keeps every value, and is exact too.
    tdigest: { compression: 20_000 },
  }),
  top_hits(draw) {
    const { path } = draw.field(NUMBERS);
    const sort = [{ [path]: { order: draw.random.pick(['asc', 'desc']), missing: 0 } }];
    return { sort, _source: draw.random.pick([false, ['id']]), ...draw.some({ size: 2, from: 1 }) };
  },
  value_count: (draw) => source(draw, draw.field(exactKinds(draw))),
  cardinality(draw) {
    // A server only estimates, which for a few hundred distinct values is as good as counting.
    const few = draw.corpus.fields
      .filter(({ kind, values }) => exactKinds(draw).includes(kind) && new Set(values).size < 300);
    return source(draw, draw.random.pick(few));
  },
};

const BUCKETS: Record<string, Kind> = {
  filter: (draw) => query(draw, false, 1),
  filters(draw) {
    const queries = draw.random.list(1, 3, () => query(draw, false, 1));
    const named = Object.fromEntries(queries.map((each, at) => [`f${at}`, each]));
    const other = draw.some({ other_bucket: true, other_bucket_key: 'rest' });
    return { filters: draw.random.pick([queries, named]), ...other };
  },
  missing: (draw) => ({ field: draw.field(COLUMNS).path }),
  global: () => ({}),
  composite: (draw) => ({
    sources: draw.random.list(1, 3, () => compositeSource(draw)).map((each, at) => ({ [`s${at}`]: each })),
    ...draw.some({ size: draw.random.integer(1, 30) }),
  }),
  terms(draw, figures) {
    const { random } = draw;
    const field = draw.field(random.chance(0.6) ? ['keyword'] : exactKinds(draw));
    const parameters = {
      size: random.integer(1, 15),
      min_doc_count: random.integer(1, 4),
      order: order(draw, figures),
    };
    const asPattern = field.kind === 'keyword' && random.chance(0.5);
    const [include, exclude] = [someTerms(draw, field, asPattern), someTerms(draw, field, asPattern)];
    // A server compares a listed decimal with the double that it widens a float to.
    const narrowed = field.kind === 'decimal' ? {} : draw.some({ include, exclude }, 0.15);
    // With a small shard_size, a server drops buckets before it applies min_doc_count.
    const body = { ...source(draw, field), ...draw.some(parameters, 0.4), ...narrowed, shard_size: 10_000 };
    return printed(draw, field, body);
  },
  range(draw) {
    const field = draw.field(NUMBERS);
    const ranges = draw.random.list(1, 4, () => {
      const [from, to] = [draw.edge(field), draw.edge(field)].sort((a, b) => a - b);
      return { ...draw.some({ from, to }, 0.75), ...draw.some({ key: `from ${from}` }) };
    });
    return { ...source(draw, field), ranges, ...draw.some({ keyed: true }) };
  },
  date_range(draw) {
    const field = draw.field(['date']);
    const ranges = draw.random.list(1, 3, () => {
      const [from, to] = [plain(draw, field), plain(draw, field)].sort();
      return draw.some({ from, to: draw.random.pick([to, `${to}||+1M/d`]) }, 0.75);
    });
    return { field: field.path, ranges, ...draw.some({ keyed: true, time_zone: draw.zone() }) };
  },
  histogram(draw, figures) {
    const field = draw.field(NUMBERS);
    const width: any = interval(draw, field);
    const more = draw.some({ offset: width.interval / 4, keyed: true });
    return { ...histogramParameters(draw, field, figures), ...width, ...more };
  },
  date_histogram(draw, figures) {
    const { random } = draw;
    const field = draw.field(['date']);
    return printed(draw, field, {
      ...histogramParameters(draw, field, figures),
      ...interval(draw, field),
      ...draw.some({ offset: random.pick(['+6h', '-30m', '1d']) }, 0.15),
    });
  },
};

/** What sibling aggregations offer to order their parent's buckets by. */
function figuresOf(aggs: Record<string, any>): string[] {
  return Object.entries(aggs).flatMap(([name, definition]) => {
    const [kind] = Object.keys(definition);
    if (kind === 'stats') return ['min', 'max', 'avg', 'sum', 'count'].map((figure) => `${name}.${figure}`);
    if (kind === 'extended_stats') return [`${name}.max`, `${name}.sum_of_squares`];
    if (kind === 'percentiles' || kind === 'top_hits') return [];
    return kind in METRICS || kind === 'filter' || kind === 'missing' ? [name] : [];
  });
}

/** One or two aggregations, with up to `depth` levels of buckets. */
export function aggregations(draw: Values, depth = 2, parent?: string): Record<string, object> {
  const { random } = draw;
  const kinds = Object.keys(BUCKETS)
    // Histograms inside histograms would pass the limit on buckets.
    .filter((kind) => !(parent?.endsWith('histogram') && kind.endsWith('histogram')))
    .filter((kind) => !parent || (kind !== 'global' && kind !== 'composite'));
  const one = () => {
    if (!depth || random.chance(0.3)) {
      const kind = random.pick(Object.keys(METRICS));
      return { [kind]: METRICS[kind](draw, []), ...draw.some({ meta: { unit: 'm' } }, 0.05) };
    }
    const kind = random.pick([...kinds, 'terms', 'terms']);
    const below = random.chance(0.5) ? aggregations(draw, depth - 1, kind) : {};
    const body = BUCKETS[kind](draw, figuresOf(below));
    const metrics = Object.entries(below).filter(([, each]) => Object.keys(each)[0] in METRICS);
    Object.assign(below, pipelines(draw, kind, body, figuresOf(Object.fromEntries(metrics))));
    return { [kind]: body, ...Object.keys(below).length && { [random.pick(['aggs', 'aggregations'])]: below } };
  };
  return Object.fromEntries(random.list(1, 2, one).map((definition, at) => [`a${at}`, definition]));
}
