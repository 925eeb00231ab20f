import type { Engine } from '../../store/engine.js';
import type { Data } from '../../values.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { spellsId } from './id-aliases.js';
import type { PendingWrite } from './pending-write.js';

/** How many documents are looked at to tell a distinctive value from a common one, such as a status. */
const SAMPLE = 64;

/** The key of a create that has nothing to be known by, so that any unknown document may be its echo. */
const BLANK = '';

/** What one pending create looks like. */
interface Likeness {
  /** Its text fields, or all its fields if it has no text, each as `traitOf` spells it. */
  readonly traits: readonly (readonly [field: string, trait: string])[];
  /** How many traits a document must share. It rises when one is withheld, so that only a closer one replaces that. */
  needed: number;
  readonly neededAtFirst: number;
  /** The traits of which a document must have one to be compared at all. */
  readonly keys: readonly string[];
  withheld?: string;
}

/** Servers trim text and change its case. */
const traitOf = (field: string, value: unknown): string =>
  `${field}:${typeof value === 'string' ? value.replace(/\s+/g, '').toLowerCase() : JSON.stringify(value)}`;

/** Servers fill in such a field with a default. */
const isBlank = (value: unknown): boolean => value == null || /^("\s*"|\[]|{})$/.test(JSON.stringify(value));

/** Dates are left out, because servers stamp their own. */
const isText = (value: unknown): boolean => typeof value === 'string' && !/^(\d{4}-\d\d-\d\d|\s*$)/.test(value);

/**
 * Keeps a new row from being listed twice. Until the reply to a create names the server's id, its echo is just an
 * unknown document, so the one that looks most like it is withheld until then. A wrong guess delays one row.
 */
export class CreateEchoes {
  /** A likeness is worked out when the first unknown document arrives, which for most creates is never. */
  readonly #unexamined = new Set<PendingWrite>();
  readonly #byWrite = new Map<PendingWrite, Likeness>();
  readonly #byKey = new Map<string, Set<Likeness>>();
  readonly #byWithheld = new Map<string, Likeness>();
  readonly #engine: Engine;
  readonly #layers: LayeredDocuments;

  constructor(engine: Engine, layers: LayeredDocuments) {
    this.#engine = engine;
    this.#layers = layers;
  }

  expect(write: PendingWrite): void {
    if (write.type === 'create') this.#unexamined.add(write);
  }

  /** Withholds a document that the index does not know, if it may be an echo. */
  offer(id: string, doc: Data): void {
    if (this.#unexamined.size) this.#examine();
    if (!this.#byKey.size) return;
    let best: Likeness | undefined;
    let most = 0;
    for (const field in doc) {
      for (const likeness of this.#byKey.get(traitOf(field, doc[field])) ?? []) {
        const shared = likeness.traits.filter(([name, trait]) => traitOf(name, doc[name]) === trait).length;
        if (shared >= likeness.needed && shared > most) [best, most] = [likeness, shared];
      }
    }
    best ??= this.#idleBlank();
    if (!best) return;
    const earlier = best.withheld;
    best.withheld = id;
    best.needed = most + 1;
    this.#byWithheld.set(id, best);
    this.#layers.withhold(id, true);
    this.#release(earlier);
  }

  /** Stops looking for a write's echo. `id` is the one that the server gave it, whose row the caller shows. */
  end(write: PendingWrite, id?: string): void {
    const holder = this.#byWithheld.get(id!);
    if (holder) {
      Object.assign(holder, { withheld: undefined, needed: holder.neededAtFirst });
      this.#byWithheld.delete(id!);
      this.#layers.withhold(id!, false);
    }
    const likeness = this.#byWrite.get(write);
    this.#unexamined.delete(write);
    this.#byWrite.delete(write);
    for (const key of likeness?.keys ?? []) {
      const others = this.#byKey.get(key)!;
      if (others.delete(likeness!) && !others.size) this.#byKey.delete(key);
    }
    this.#release(likeness?.withheld);
  }

  clear(): void {
    for (const each of [this.#unexamined, this.#byWrite, this.#byKey, this.#byWithheld]) each.clear();
  }

  #idleBlank(): Likeness | undefined {
    for (const likeness of this.#byKey.get(BLANK) ?? []) if (likeness.withheld === undefined) return likeness;
    return undefined;
  }

  /** It may still be the echo of another create. */
  #release(id: string | undefined): void {
    if (id === undefined) return;
    const doc = this.#layers.confirmed(id);
    this.#byWithheld.delete(id);
    this.#layers.withhold(id, false);
    if (doc) this.offer(id, doc);
    this.#layers.show(id);
  }

  #examine(): void {
    const sample: Data[] = [];
    for (const { id, doc } of this.#engine.documents.translog.rows()) {
      if (!this.#layers.writesTo(id).length && sample.push(doc) === SAMPLE) break;
    }
    for (const write of this.#unexamined) {
      const fields = Object.entries(write.doc!).filter(([, value]) => !spellsId(value, write.id));
      const texts = fields.filter(([, value]) => isText(value));
      const rare = texts.filter(([field, value]) => sample.length && sample.every((doc) => doc[field] !== value));
      const traits = (texts.length ? texts : fields).map(([field, value]) => [field, traitOf(field, value)] as const);
      const keys = rare.length ? rare.map(([field, value]) => traitOf(field, value)) : traits.map(([, trait]) => trait);
      if (fields.every(([, value]) => isBlank(value))) keys.push(BLANK);
      // One distinctive text is enough, since the server may rewrite the others. Common ones must all agree.
      const needed = rare.length ? 1 : texts.length || traits.length / 2;
      const likeness: Likeness = { traits, keys, needed, neededAtFirst: needed };
      this.#byWrite.set(write, likeness);
      for (const key of keys) this.#byKey.set(key, (this.#byKey.get(key) ?? new Set()).add(likeness));
    }
    this.#unexamined.clear();
  }
}
