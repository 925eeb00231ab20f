import { Random } from '../random.js';
import { BRANDS, COLOURS, place, spelt, word, words } from './shops.js';

/** Each of the parameters with some probability, the rest left out. */
const some = (random: Random, parameters: object, probability = 0.3): any =>
  Object.fromEntries(Object.entries(parameters).filter(() => random.chance(probability)));

function misspelt(random: Random, text: string): string {
  const letters = [...text];
  letters.splice(random.integer(1, letters.length), random.integer(0, 1), ...random.pick(['', 'e', 'r', 'oa']));
  return letters.join('');
}

function textQuery(random: Random, field: string): object {
  return random.pick<() => object>([
    () => ({ match: { [field]: words(random, 3) } }),
    () => ({ match: { [field]: words(random, 2) } }),
    () => ({ match_phrase: { [field]: `${word(random)} ${random.pick(['tea', 'green'])}` } }),
    () => ({ prefix: { [field]: word(random).slice(0, 3) } }),
    () => ({ match: { [field]: { query: misspelt(random, word(random)), fuzziness: 1 } } }),
  ])();
}

function shopQuery(random: Random): object {
  return random.pick<() => object>([
    () => textQuery(random, random.pick(['name', 'about', 'about', 'about.folded', 'all', 'owner.name'])),
    () => ({ multi_match: { query: words(random, 2), fields: ['name^2', 'about'] } }),
    () => ({ bool: { must: textQuery(random, 'about'), must_not: { match: { name: word(random) } } } }),
    () => ({ terms: { [random.pick(['brand', 'brand.lower'])]: [random.pick(BRANDS), 'acme'] } }),
    () => ({ term: { tags: random.pick(COLOURS) } }),
    () => ({ range: { rank: { gte: random.integer(1, 12) } } }),
  ])();
}

const PATHS = ['name', 'about', 'owner', 'owner.name', 'owner.address', 'owner.address.city', 'owner.*', '*.name',
  'ra*', 'offers', 'offers.price', 'offers.reviews.stars', 'offers.re*', 'tags', 'at', 'at.lat', '*', 'o*r.a*',
  'nothing'];

function source(random: Random): unknown {
  const paths = () => random.list(0, 3, () => random.pick(PATHS));
  const inFull = some(random, { includes: paths(), excludes: paths() }, 0.8);
  return random.pick([true, false, random.pick(PATHS), paths(), inFull, inFull, inFull]);
}

function highlight(random: Random, fields: string[]): object {
  const options = (probability: number) => some(random, {
    fragment_size: random.pick([0, 20, 50, 150]),
    number_of_fragments: random.pick([0, 1, 2, 20]),
    no_match_size: random.pick([10, 60]),
    require_field_match: false,
    order: 'score',
    ...random.chance(0.2) && { boundary_scanner: 'word' },
  }, probability);
  return {
    fields: Object.fromEntries(fields.filter(() => random.chance(0.7)).map((field) => [field, options(0.1)])),
    ...options(0.2),
    ...some(random, { encoder: 'html' }),
    ...random.chance(0.3) && { pre_tags: ['['], post_tags: [']'] },
  };
}

function offerQuery(random: Random): object {
  const leaf = () => random.pick<() => object>([
    () => ({ term: { 'offers.colour': random.pick(COLOURS) } }),
    () => ({ range: { 'offers.price': { lt: random.integer(20, 200) } } }),
    () => ({ match: { 'offers.note': words(random, 2) } }),
    () => ({ geo_distance: { distance: '20km', 'offers.depot': place(random) } }),
    () => ({ match_all: {} }),
  ])();
  const kind = random.pick(['must', 'filter', 'should', 'must_not']);
  return random.chance(0.5) ? leaf() : { bool: { [kind]: [leaf(), leaf()] } };
}

const reviewQuery = (random: Random): object =>
  random.pick([{ range: { 'offers.reviews.stars': { gte: 3 } } }, { match: { 'offers.reviews.text': word(random) } }]);

function nestedQuery(random: Random): object {
  const clause = (path: string, query: object, innerHits: object) => ({
    nested: {
      path,
      query,
      ...some(random, { score_mode: random.pick(['avg', 'sum', 'max', 'min', 'none']), boost: 2 }),
      ...random.chance(0.6) && { inner_hits: some(random, { size: 2, name: `in ${path}`, ...innerHits }) },
    },
  });
  const reviews = () => clause('offers.reviews', reviewQuery(random), { _source: false });
  const offers = (query: object) => clause('offers', query, {
    sort: [{ 'offers.price': 'desc' }],
    _source: random.pick([false, ['offers.price'], { excludes: ['*.reviews'] }]),
    highlight: { fields: { 'offers.note': {} } },
    docvalue_fields: ['offers.colour'],
  });
  return random.pick<() => object>([
    () => offers(offerQuery(random)),
    () => offers({ bool: { must: [offerQuery(random), reviews()] } }),
    reviews,
    () => ({
      bool: { [random.pick(['must', 'filter', 'must_not'])]: offers(offerQuery(random)), should: shopQuery(random) },
    }),
    () => ({ bool: { should: [{ term: { 'offers.colour': 'red' } }, { term: { rank: 1 } }] } }),
  ])();
}

function nestedSort(random: Random): object {
  const options = some(random, { order: 'desc', mode: random.pick(['min', 'max', 'sum', 'avg']), missing: '_first' });
  const offers = { path: 'offers', ...some(random, { filter: offerQuery(random) }, 0.5) };
  const reviews = { path: 'offers.reviews', ...some(random, { filter: reviewQuery(random) }) };
  return random.pick([
    { 'offers.price': { ...options, nested: offers } },
    { 'offers.colour': { ...some(random, { order: 'desc' }), nested: offers } },
    { 'offers.reviews.stars': { ...options, nested: random.pick([reviews, { path: 'offers', nested: reviews }]) } },
    { _geo_distance: { 'offers.depot': place(random), nested: offers } },
  ]);
}

function geoQuery(random: Random): object {
  const { lat, lon } = place(random);
  const [top, bottom, left] = [lat + 0.150001, Math.max(-90, lat - 0.150001), lon - 0.200001].map((d) => +d.toFixed(6));
  const right = +(((lon + 180.200001) % 360) - 180).toFixed(6);
  const west = left < -180 ? left + 360 : left;
  const box = random.pick([
    { top_left: { lat: top, lon: west }, bottom_right: [right, bottom] },
    { top_right: `${top},${right}`, bottom_left: { lat: bottom, lon: west } },
    { top, bottom, left: west, right },
    { wkt: `BBOX (${west}, ${right}, ${top}, ${bottom})` },
    { top_left: 'u4xs', bottom_right: 'u4xs' },
  ]);
  const distance = random.pick(['12km', '9 km', '7mi', 15_000, '20000', '6nmi', '40000ft']);
  return random.pick([
    { geo_distance: { distance, at: spelt(random, false), ...some(random, { boost: 2, distance_type: 'arc' }) } },
    { geo_bounding_box: { at: box } },
    { exists: { field: 'at' } },
  ]);
}

function distanceSort(random: Random): object {
  const unit = random.pick(['km', 'mi']);
  const options = { order: 'desc', unit, mode: random.pick(['min', 'max', 'avg', 'median']) };
  const at = random.chance(0.8) ? place(random) : [place(random), place(random)];
  return { _geo_distance: { at, ...some(random, options) } };
}

function suggester(random: Random): object {
  if (random.chance(0.5)) {
    const text = random.list(1, 3, () => misspelt(random, word(random))).join(' ');
    const options = some(random, {
      size: 2,
      suggest_mode: random.pick(['popular', 'always']),
      sort: 'frequency',
      max_edits: 1,
      prefix_length: random.integer(0, 3),
      min_word_length: 3,
      min_doc_freq: 20,
    });
    // A share would be of all that the server stores, nested objects too.
    options.max_term_freq = random.pick([5, 30, 100]);
    return { text, term: { field: random.pick(['name', 'about', 'owner.name']), ...options } };
  }
  const prefix = words(random, 2).slice(0, random.integer(1, 9));
  const options = some(random, { size: random.pick([1, 12]), skip_duplicates: true });
  if (random.chance(0.6)) return { prefix, completion: { field: 'suggest', ...options } };
  const fuzzy = some(random, { fuzziness: random.pick([0, 1, 2, 'AUTO']), transpositions: false, prefix_length: 2 });
  return { prefix: misspelt(random, prefix), completion: { field: 'suggest', fuzzy, ...options } };
}

const fieldSort = (random: Random) => [{ [random.pick(['rank', 'rating', 'since'])]: random.pick(['asc', 'desc']) }];
const VALUE_FIELDS = ['brand', 'brand.lower', 'tags', 'rank', 'rating', 'open', 'since', 'owner.address.city', 'ra*',
  { field: 'since', format: 'yyyy/MM/dd' }, 'nothing'];

const TOPICS: Record<string, (random: Random) => object> = {
  _source: (random) => ({ query: shopQuery(random), _source: source(random) }),
  fields: (random) => ({
    query: shopQuery(random),
    ...random.chance(0.5)
      ? { fields: random.list(1, 3, () => random.pick([...VALUE_FIELDS, 'name', 'owner.*'])) }
      : { docvalue_fields: [random.pick(VALUE_FIELDS)] },
  }),
  highlight: (random) => ({
    query: shopQuery(random),
    highlight: highlight(random, ['name', 'about', 'about.folded', 'brand', 'brand.lower', 'tags', 'own*']),
  }),
  nested: (random) => ({
    query: nestedQuery(random),
    ...some(random, { sort: [nestedSort(random)], highlight: { fields: { 'offers.note': {} } } }),
  }),
  geo: (random) => ({ ...some(random, { query: geoQuery(random), sort: [distanceSort(random)] }, 0.75) }),
  collapse: (random) => ({
    query: shopQuery(random),
    ...some(random, { sort: fieldSort(random), from: 2, size: 3, post_filter: { term: { open: true } } }),
    collapse: {
      field: random.pick(['brand', 'rank', 'name.raw']),
      ...some(random, {
        inner_hits: { name: 'more', ...some(random, { size: 2, sort: fieldSort(random), _source: ['name'] }) },
      }),
    },
  }),
  suggest: (random) => ({
    suggest: { first: suggester(random) },
    ...some(random, { query: shopQuery(random), _source: source(random) }),
  }),
};

export const TOPIC_NAMES = Object.keys(TOPICS);

/** The request on shops that a seed stands for. A server takes it too. */
export function shopRequest(topic: string, seed: number): Record<string, any> {
  return TOPICS[topic](new Random(seed));
}
