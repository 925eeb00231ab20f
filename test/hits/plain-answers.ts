import type { SearchResult } from 'neartime';
import type { Random } from '../support/random.js';
import { COLOURS, place, word } from '../support/searches/shops.js';

/** A request on shops, with what a result shows and what plain loops over the documents say that it must. */
export interface Question {
  readonly request: object;
  shown(result: SearchResult<any>): unknown;
  /** The documents come in the order of their first insertion. */
  expected(docs: readonly any[]): unknown;
}

const listOf = (value: any): any[] => [value ?? []].flat();
const ids = (items: readonly { id: string }[]) => items.map(({ id }) => id);
const sortedBy = <T>(items: readonly T[], key: (item: T) => number) =>
  [...items].sort((a, b) => (key(a) === key(b) ? 0 : key(a) - key(b)));

/** By the chord between the two points, so that it shares no formula with the source. */
function metresBetween(...points: { lat: number; lon: number }[]): number {
  const [a, b] = points.map(({ lat, lon }) => {
    const [north, east] = [lat, lon].map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
  });
  return 2 * 6_371_008.7714 * Math.asin(Math.hypot(...a.map((value, i) => value - b[i])) / 2);
}

export const QUESTIONS: Record<string, (random: Random) => Question> = {
  _source: () => ({
    request: { _source: ['rank', 'offers.price'], size: 5 },
    shown: ({ docs }) => docs.map(({ rank, offers, ...rest }) => [rank, listOf(offers), rest]),
    expected: (docs) =>
      docs.slice(0, 5).map(({ rank, offers }) => [rank, listOf(offers).map(({ price }) => ({ price })), {}]),
  }),
  marks(random) {
    const sought = random.pick(['tea', 'green', 'coffee']);
    const count = (doc: any) => doc.name.split(' ').filter((each: string) => each === sought).length;
    return {
      request: { query: { match: { name: sought } }, sort: '_doc', highlight: { fields: { name: {} } } },
      shown: ({ hits }) => hits.map(({ id, marks }) => [id, marks!.name.filter(({ match }) => match).length]),
      expected: (docs) => docs.filter(count).slice(0, 10).map((doc) => [doc.id, count(doc)]),
    };
  },
  nested(random) {
    const [colour, below] = [random.pick(COLOURS), random.integer(50, 200)];
    const filter = [{ term: { 'offers.colour': colour } }, { range: { 'offers.price': { lt: below } } }];
    const query = { bool: { filter } };
    const prices = (doc: any) =>
      listOf(doc.offers).filter((offer) => offer.colour === colour && offer.price < below).map(({ price }) => price);
    return {
      request: {
        query: { nested: { path: 'offers', query, inner_hits: { size: 9 } } },
        sort: { 'offers.price': { nested: { path: 'offers', filter: query } } },
      },
      shown: ({ hits }) =>
        hits.map(({ id, inner_hits }) => [id, inner_hits!.offers.hits.hits.map(({ _source }) => _source!.price)]),
      expected: (docs) => sortedBy(docs.filter((doc) => prices(doc).length), (doc) => Math.min(...prices(doc)))
        .slice(0, 10).map((doc) => [doc.id, prices(doc)]),
    };
  },
  geo(random) {
    const centre = place(random);
    const nearest = (doc: any) => Math.min(...listOf(doc.offers).map(({ depot }) => metresBetween(centre, depot)));
    return {
      request: {
        query: { nested: { path: 'offers', query: { geo_distance: { distance: '25km', 'offers.depot': centre } } } },
        sort: { _geo_distance: { 'offers.depot': centre, nested: { path: 'offers' } } },
      },
      shown: ({ hits }) => ids(hits),
      expected: (docs) => ids(sortedBy(docs.filter((doc) => nearest(doc) <= 25_000), nearest)).slice(0, 10),
    };
  },
  collation(random) {
    const locale = random.pick(['en', 'sv', 'ru']);
    const { compare } = new Intl.Collator(locale, { numeric: true });
    return {
      request: { sort: { 'name.raw': { locale, numeric: true } }, from: 3 },
      shown: ({ hits }) => ids(hits),
      expected: (docs) => ids([...docs].sort((a, b) => compare(a.name, b.name))).slice(3, 13),
    };
  },
  collapse: () => ({
    request: { collapse: { field: 'brand', inner_hits: { name: 'all', size: 0 } }, sort: ['rank'], size: 4 },
    shown: ({ hits, total }) => [total, hits.map(({ id, inner_hits }) => [id, inner_hits!.all.hits.total.value])],
    expected(docs) {
      const ranked = sortedBy(docs, ({ rank }) => rank);
      const groupOf = (doc: any) => ranked.filter(({ brand }) => brand === doc.brand);
      const heads = ranked.filter((doc) => groupOf(doc)[0] === doc);
      return [docs.length, heads.slice(0, 4).map((doc) => [doc.id, groupOf(doc).length])];
    },
  }),
  completion(random) {
    const prefix = /^[a-z]{2}/.exec(word(random))?.[0] ?? 'ba';
    const fits = (input: string) => input.replace(/^[^\p{L}]+/u, '').startsWith(prefix);
    const weightOf = (doc: any) =>
      Math.max(...listOf(doc.suggest).filter(({ input }) => input.some(fits)).map(({ weight }) => weight));
    return {
      request: { suggest: { it: { prefix, completion: { field: 'suggest' } } } },
      shown: ({ suggest }) => suggest!.it[0].options.map(({ _score }) => _score),
      expected: (docs) => docs.map(weightOf).filter(Number.isFinite).sort((a, b) => b - a).slice(0, 5),
    };
  },
};
