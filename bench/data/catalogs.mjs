// Two lists as a shop or a directory shows them: each row has six facets, a short `title` and a `price` to sort by.
import { baseDocs, SIZE } from './cities.mjs';
import { fixture } from './fixture.mjs';
import { pick, seeded } from './random.mjs';

const SYLLABLES = [...'bcdfghjklmnprstvwz'].flatMap((consonant) => [...'aeiou'].map((vowel) => consonant + vowel));

/** Made-up products. A few brands and words are very common and most are rare, as in real catalogues. */
function makeProducts(count) {
  const random = seeded(71);
  const skewed = (size) => Math.floor(size * random() ** 3);
  const word = () => Array.from({ length: 2 + Math.floor(random() * 3) }, () => pick(SYLLABLES, random)).join('');
  const words = Array.from({ length: 8000 }, word);
  return Array.from({ length: count }, (_, n) => ({
    id: `p${n}`,
    title: Array.from({ length: 3 + Math.floor(random() * 4) }, () => words[skewed(words.length)]).join(' '),
    price: Math.round(random() * 1e6) / 100,
    stock: Math.floor(random() * 500),
    brand: `brand${skewed(500)}`,
    category: `category${skewed(60)}`,
    colour: `colour${skewed(16)}`,
    size: pick(['xs', 's', 'm', 'l', 'xl'], random),
    seller: `seller${skewed(2000)}`,
    state: random() < 0.8 ? 'new' : 'used',
  }));
}

/** The cities. Their names are cut to plain lowercase words, so that every library finds the same words in them. */
function makePlaces() {
  return baseDocs().map(({ id, name, country, kind, population, lat, lon }) => ({
    id,
    title: name.normalize('NFD').toLowerCase().replace(/\p{M}/gu, '').replace(/[^a-z]+/g, ' ').trim() || 'unnamed',
    price: population,
    stock: 0,
    country: country.toLowerCase(),
    kind: kind.toLowerCase(),
    digits: `digits${String(population).length}`,
    band: `band${Math.floor((lat + 90) / 10)}`,
    zone: `zone${Math.floor((lon + 180) / 15)}`,
    half: lat < 0 ? 'south' : 'north',
  }));
}

const PRODUCT_FACETS = ['brand', 'category', 'colour', 'size', 'seller', 'state'];

export const products = { facets: PRODUCT_FACETS, docs: () => fixture('products', () => makeProducts(SIZE))() };

export const millionProducts = {
  facets: PRODUCT_FACETS,
  docs: () => fixture('million-products', () => makeProducts(10 * SIZE))(),
};

export const places = {
  facets: ['country', 'kind', 'digits', 'band', 'zone', 'half'],
  docs: () => fixture('places', makePlaces)(),
};

/** Facet values to click. Each comes from a random row, so common values are clicked more often. */
export function clicksOn(docs, facets, count) {
  const random = seeded(73);
  return Array.from({ length: count }, (_, n) => {
    const field = facets[n % facets.length];
    return { field, value: pick(docs, random)[field] };
  });
}

/** What the search box holds after each key, as `count` words from the titles are typed. */
export function keystrokesOn(docs, count) {
  const random = seeded(79);
  const words = Array.from({ length: count }, () => pick(docs, random).title.split(' ')[0]);
  return words.flatMap((word) => [...word].map((_, at) => word.slice(0, at + 1)));
}

/** Returns a function that makes the next update of a feed and records it in `docs`. Titles stay as they are. */
export function feedOn(docs, facets) {
  const random = seeded(83);
  return () => {
    const at = Math.floor(random() * docs.length);
    const { price, [facets[2]]: value } = pick(docs, random);
    return (docs[at] = { ...docs[at], price, stock: Math.floor(random() * 500), [facets[2]]: value });
  };
}
