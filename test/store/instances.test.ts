import { Temporal } from '@js-temporal/polyfill';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { immerable } from 'immer';
import { makeAutoObservable, observable } from 'mobx';
import { describe, expect, test, vi } from 'vitest';
import { record } from '../support/observe.js';
import { expectRefusal, ids, loaded, setup } from '../support/setup.js';

const MARCH = new Date('2025-03-01T00:00:00Z');

class Timestamp {
  constructor(public seconds: number, public nanoseconds = 0) {}
  toDate() { return new Date(this.seconds * 1000); }
  toJSON() { return { ...this, type: 'timestamp' }; }
}

class Key {
  bytes: Uint8Array;
  constructor(hex: string) { this.bytes = Buffer.from(hex, 'hex'); }
  toJSON() { return Buffer.from(this.bytes).toString('hex'); }
}

class Money {
  #cents: number;
  constructor(cents: number) { this.#cents = cents; }
  get cents() { return this.#cents; }
  get dollars() { return this.#cents / 100; }
  toJSON() { return { cents: this.#cents }; }
}

const secrets = new WeakMap();

const VALUES: [string, unknown, unknown][] = [
  ['dayjs', dayjs(MARCH), MARCH],
  ['an instant', Temporal.Instant.from('2025-03-01T00:00Z'), MARCH],
  ['a zoned time', Temporal.ZonedDateTime.from('2025-03-01T01:00[Europe/Oslo]'), MARCH],
  ['a day', Temporal.PlainDate.from('2025-03-01'), '2025-03-01'],
  ['a timestamp', new Timestamp(+MARCH / 1000), MARCH],
  ['a decimal', new Decimal('9.50'), 9.5],
  ['a decimal that no number holds', new Decimal('0.12345678901234567891'), '0.12345678901234567891'],
  ['an id of digits', new Key('1234'), '1234'],
  ['a URL', new URL('https://example.com/a'), 'https://example.com/a'],
  ['a boxed string', Object('a'), 'a'],
  ['a private value behind valueOf', new (class { #n = 5; valueOf() { return this.#n; } })(), 5],
  ['private fields behind toJSON', new Money(250), { cents: 250 }],
  ['a private field behind a getter', new (class { a = 1; #b = 2; get b() { return this.#b; } })(), { a: 1, b: 2 }],
  ['a private list', new (class { #list = [dayjs(MARCH)]; toJSON() { return this.#list; } })(), [MARCH]],
  ['state in a WeakMap', new (class {
    constructor() { secrets.set(this, 3); }
    get n() { return secrets.get(this) ?? 0; }
  })(), { n: 3 }],
  ['a model around its record', new (class {
    _options = {};
    values = { n: 1 };
    toJSON() { return { ...this.values }; }
  })(), { n: 1 }],
  ['a class marked for immer', new (class { [immerable] = true; n = 1; })(), { n: 1 }],
  ['a MobX object', observable({ list: [1] }), { list: [1] }],
  ['a MobX model', new (class {
    n = 1;
    constructor() { makeAutoObservable(this); }
    get twice() { return 2 * this.n; }
  })(), { n: 1 }],
  ['a model whose toJSON is only its id', new (class {
    id = 'u1';
    name = 'Ali';
    toJSON() { return this.id; }
  })(), { id: 'u1', name: 'Ali' }],
  ['public fields, whatever the methods make of them', new (class {
    n = 1;
    day = '2025-03-01';
    get twice() { return [2 * this.n]; }
    get age() { return performance.now(); }
    get broken() { throw new Error('unset'); }
    toJSON() { return { number: this.n }; }
    toDate() { return new Date(this.day); }
    toString() { return this.day; }
    valueOf() { return this.n; }
  })(), { n: 1, day: '2025-03-01' }],
  ['a model that hides from JSON', new (class { n = 1; toJSON() { return null; } })(), { n: 1 }],
  ['a wrapper of a date', new (class { ms = +MARCH; toJSON() { return new Date(this.ms); } })(), MARCH],
  ['an empty instance', new (class {})(), {}],
];

describe.each<[string, (index: any, value: unknown) => unknown]>([
  ['put', (index, value) => index.put({ id: 'b', value })],
  ['a partial', (index, value) => index.update('a', { value })],
  ['a recipe', (index, value) => index.update('a', (draft) => (draft.value = value))],
  ['an upsert', (index, value) => index.update('b', {}, { upsert: { value } })],
])('through %s', (_, write) => {
  test.each(VALUES)('%s keeps its meaning', (_name, value, stored) => {
    const { index } = loaded([{ id: 'a' }]);
    const { id }: any = write(index, value);
    expect(structuredClone(index.get(id).value)).toStrictEqual(stored);
  });

  test.each([
    ['an invalid date', dayjs('never'), 'invalid Date'],
    ['private fields alone', new (class Safe { #n = 1; open() { return this.#n; } })(), 'Safe'],
    ['bytes', Buffer.from('a'), 'Uint8Array'],
    ['data under a symbol', new (class { [Symbol('n')] = 1; })(), 'symbol'],
  ])('%s is refused with its path', (_name, value, word) => {
    expectRefusal(() => write(loaded([{ id: 'a' }]).index, value), 'invalid_document', 'value: ', word);
  });
});

test('a change behind accessors is an update, and the same value is none', () => {
  const { index } = loaded([{ id: 'a', price: new Money(100) }]);
  expect([250, 250].map((cents) => index.update('a', { price: new Money(cents) }).result)).toEqual(['updated', 'noop']);
});

test('private fields that are out of reach beside public ones give a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { index } = loaded([new (class Counter { id = 'a'; #n = 1; next() { return this.#n++; } })()]);
  expect([index.get('a'), warn.mock.calls]).toEqual([{ id: 'a' }, [[expect.stringContaining('Counter')]]]);
  warn.mockRestore();
});

test('a document may give its id through toJSON alone', () => {
  const { index } = setup();
  expect(index.put(new (class { #id = 'a'; toJSON() { return { id: this.#id }; } })()).id).toBe('a');
});

test.each([['id'], [(doc) => doc.id.toJSON()]])('an instance is an id with the rule %s', (id) => {
  const { index } = loaded([{ id: new Key('ab') }], { id });
  index.update(new Key('ab') as any, { n: 1 });
  expect(index.get(new Key('ab') as any)).toEqual({ id: 'ab', n: 1 });
  expect(index.delete(new Key('ab') as any).result).toBe('deleted');
});

test.each<object>([
  { range: { at: { gte: dayjs('2025-01-01') } } },
  { range: { at: { gte: Temporal.PlainDate.from('2025-01-01') } } },
  { term: { at: dayjs(MARCH) } },
  { range: { price: { gt: new Decimal('9.5') } } },
  { terms: { price: [new Decimal('25.00')] } },
  { ids: { values: [new Key('ab')] } },
])('a request reads an instance as a document does: %j', (query) => {
  const { index } = loaded([
    { id: 'ab', at: dayjs(MARCH), price: new Decimal(25) },
    { id: 'cd', at: dayjs('2024-03-01'), price: new Decimal('9.5') },
  ]);
  expect(ids(index.search({ query }))).toEqual(['ab']);
  expect(ids(record(index.search$({ query })).last)).toEqual(['ab']);
});

test('a private field that only its declaration names is refused, not stored as nothing', () => {
  // eslint-disable-next-line no-unused-private-class-members
  const hidden = new (class { #count = 1; })();
  expectRefusal(() => setup().index.put({ id: 'a', hidden }), 'invalid_document', 'hidden');
});
