import { Random } from '../random.js';

export const WORDS = `tea green black coffee roast roasted roaster beans bread bakery baker baked cheese cheeses fresh
  flesh market marker café wi-fi don't 3.50 12% a.m R&D <b> and/or straße 東京 Москва harbour garden gardens warden
  honey money olive olives`.split(/\s+/);
export const BRANDS = ['Acme', 'acme', 'Borg', 'Čapek', 'Delta & Co', 'Echo'];
export const COLOURS = ['red', 'green', 'blue', 'black'];
/** Latitude and longitude of Oslo, of Fiji on the date line, and of a spot by the South Pole. */
export const CENTRES = [[59.91, 10.75], [-16.8, 179.99], [-89.7, 20]];
const GEOHASH_DIGITS = [...'0123456789bcdefghjkmnpqrstuvwxyz'];

export const word = (random: Random) => WORDS[Math.floor(random.next() ** 1.5 * WORDS.length)];
export const words = (random: Random, most: number) => random.list(1, most, () => word(random)).join(' ');

export function place(random: Random): { lat: number; lon: number } {
  const [lat, lon] = random.pick(CENTRES).map((degrees) => degrees + (random.next() - 0.5) / 2);
  return { lat: +lat.toFixed(5), lon: +(lon > 180 ? lon - 360 : lon).toFixed(5) };
}

/** A point in one of the server's spellings. OpenSearch takes GeoJSON in documents alone. */
export function spelt(random: Random, inDocument = true): unknown {
  const { lat, lon } = place(random);
  return random.pick<unknown>([
    { lat, lon },
    { lat: `${lat}`, lon: `${lon}` },
    [lon, lat],
    `${lat}, ${lon}`,
    `POINT (${lon} ${lat})`,
    inDocument ? { type: 'Point', coordinates: [lon, lat] } : [lon, lat],
    `u4xs${random.list(1, 6, () => random.pick(GEOHASH_DIGITS)).join('')}`,
  ]);
}

function prose(random: Random): string {
  const sentence = () => {
    const clauses = random.list(1, random.pick([1, 1, 2, 6]), () => words(random, 8));
    const text = clauses.join(random.pick([', ', ' – ', '; ']));
    const [open, close] = random.pick([['', ''], ['', ''], ['', ''], ['"', '"'], ['(', ')']]);
    const start = random.chance(0.85) ? text[0].toUpperCase() + text.slice(1) : text;
    return open + start + random.pick(['.', '.', '.', '!', '?', '...']) + close;
  };
  return random.list(1, 9, sentence).join(random.pick([' ', ' ', '  ', '\n']));
}

/** A generated document with what the additions to a hit need: prose, points, nested objects and completions. */
export function shop(random: Random, id: string): any {
  const some = <T>(make: () => T) => {
    if (random.chance(0.15)) return random.pick([undefined, null, []]);
    return random.chance(0.3) ? random.list(1, 3, make) : make();
  };
  const completion = () => ({ input: random.list(1, 2, () => words(random, 3)), weight: random.integer(1, 100_000) });
  const review = () => ({ stars: random.integer(1, 5), text: words(random, 5) });
  const offer = () => ({
    colour: random.pick(COLOURS),
    price: random.integer(1, 200),
    note: words(random, 6),
    depot: place(random),
    reviews: random.list(0, 2, review),
  });
  return JSON.parse(JSON.stringify({
    id,
    name: words(random, 4),
    about: some(() => prose(random)),
    brand: random.chance(0.9) ? random.pick(BRANDS) : undefined,
    tags: some(() => random.pick(COLOURS)),
    rank: random.integer(1, 12),
    rating: random.integer(0, 50) / 10,
    open: random.chance(0.5),
    since: new Date(Date.UTC(2020, 0, random.integer(1, 900))).toJSON().slice(0, random.pick([10, 24])),
    owner: some(() => ({ name: words(random, 2), address: random.pick([{}, { city: word(random), zip: null }]) })),
    at: some(() => spelt(random)),
    offers: random.chance(0.1) ? offer() : random.list(0, 4, offer),
    suggest: random.chance(0.9) ? random.list(1, 2, completion) : undefined,
  }));
}

const typed = (type: string, more = {}) => ({ type, ...more });

export const SHOP_MAPPINGS = {
  dynamic: false,
  properties: {
    name: typed('text', { copy_to: 'all', fields: { raw: typed('keyword') } }),
    about: typed('text', { fields: { folded: typed('text', { analyzer: 'folding' }) } }),
    all: typed('text'),
    brand: typed('keyword', { copy_to: 'all', fields: { lower: typed('keyword', { normalizer: 'lowercase' }) } }),
    tags: typed('keyword'),
    rank: typed('integer'),
    rating: typed('float'),
    open: typed('boolean'),
    since: typed('date'),
    owner: { properties: { name: typed('text'), address: { properties: { city: typed('keyword') } } } },
    at: typed('geo_point'),
    offers: typed('nested', {
      properties: {
        colour: typed('keyword'),
        price: typed('integer'),
        note: typed('text'),
        depot: typed('geo_point'),
        reviews: typed('nested', { properties: { stars: typed('integer'), text: typed('text') } }),
      },
    }),
    suggest: typed('completion'),
  },
};

export function shops(count = 300) {
  const random = new Random(11);
  return { docs: Array.from({ length: count }, (_, at) => shop(random, `s${at}`)), mappings: SHOP_MAPPINGS };
}
