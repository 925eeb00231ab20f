import type { Random } from '../support/random.js';

/** What JSON, UTF-8 or the format's own tags could get wrong. The fixtures hold it, so it must not change. */
export const AWKWARD = {
  id: 'awkward \ud83d"\n',
  date: new Date('2024-02-29T12:34:56.789Z'),
  dates: [new Date(-8.64e15), new Date(8.64e15), { deep: new Date(0) }],
  dateLike: '2024-02-29T12:34:56.789Z',
  missing: undefined,
  gaps: [undefined, null, -0, 0],
  minusZero: -0,
  numbers: [0.1, 1e21, 5e-324, -Number.MAX_VALUE, 2 ** 53],
  tags: ['~', '~~', '~u', '~z', '~d0', '~x'],
  text: ['', '\0', 'line\nbreak\r', '\u2028', '\ud800', '\udc00\ud800', '😀 é 中'],
  keys: { ['__proto__']: new Date(7), constructor: 1, toJSON: 'no', '': 2, '~u': 3, '\udfff': 4 },
  empty: [{}, []],
};

/** A call that can be made on several indices. It returns its result, or the code of its error. */
export function randomWrite(random: Random, step: number, heavyChance = 0.1, heavySize = 60_000) {
  const id = `d${random.integer(0, 11)}`;
  const other = `d${random.integer(0, 11)}`;
  // Now and then a heavy one, so that commit points happen.
  const doc = { id, step, even: step % 2 === 0, filler: random.chance(heavyChance) ? 'x'.repeat(heavySize) : '' };
  const external = { version: random.integer(1, 60), versionType: 'external' };
  const write = random.pick<(index: any) => unknown>([
    (index) => index.put(doc),
    (index) => index.put(doc),
    (index) => index.put(doc, { ttl: 1500 }),
    (index) => index.put(doc, external),
    (index) => index.create(doc),
    (index) => index.update(id, { step }),
    (index) => index.delete(id),
    (index) => index.delete(id, external),
    (index) => index.bulk([{ delete: id }, { put: doc }, { update: other, with: { step } }], { atomic: true }),
    (index) => index.updateByQuery({ term: { even: true } }, { even: false }),
  ]);
  return (index: any) => {
    try {
      return write(index);
    } catch (error: any) {
      if (!['version_conflict', 'document_missing'].includes(error.code)) throw error;
      return error.code;
    }
  };
}
