import { NeartimeError } from '../../errors.js';
import type { Data } from '../../values.js';
import { toId } from '../../store/writes/ids.js';
import { copyAndFreeze, requireRecord } from '../../store/writes/copy-and-freeze.js';
import { patched, requirePatch } from '../../store/writes/patch.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Conditions, Verb } from '../../store/writes/write-options.js';
import type { Config } from '../connect-options.js';
import { logicalTime } from '../state/logical-clock.js';
import type { Change } from '../state/own-changes.js';
import type { DateCodec } from '../wire/date-codec.js';
import { documentJson } from '../wire/wide-numbers.js';
import type { Version } from '../wire/index-client.js';

/** A longer id makes the server refuse the whole bulk. */
const MAX_ID_BYTES = 512;

export type RefreshMode = boolean | 'wait_for';

/** What a write makes of a document, or why it cannot. */
export type Effect = { readonly doc: Data | undefined } | { readonly error: unknown };

/** How a write ended. `change` is what searches must show for it to count as searchable. */
export type Outcome = { readonly result: WriteResult; readonly change?: Change } | { readonly error: unknown };

export interface Op {
  readonly verb: Verb;
  /** The document of a put or create, or else the id. */
  readonly subject: unknown;
  readonly patch?: unknown;
  readonly conditions: Conditions;
}

/** What one call asks for. The constructor checks and copies it, and throws if it is wrong in itself. */
export class RemoteWrite {
  readonly id: string;
  readonly verb: Verb;
  readonly conditions: Conditions;
  readonly refresh: RefreshMode;
  readonly madeAt = logicalTime();
  /** Whether the document can be taken not to exist without asking. */
  readonly expectsNone: boolean;
  readonly #config: Config;
  readonly #codec: DateCodec;
  readonly #doc: Data | undefined;
  readonly #patch: unknown;
  /** A recipe runs once for each version that it meets. */
  #last: { readonly before: Data | undefined; readonly effect: Effect } | undefined;

  constructor({ verb, subject, patch, conditions }: Op, refresh: RefreshMode, config: Config, codec: DateCodec) {
    const { name, ids } = config;
    this.verb = verb;
    this.conditions = conditions;
    this.refresh = refresh;
    this.expectsNone = verb === 'create';
    this.#config = config;
    this.#codec = codec;
    if (verb === 'put' || verb === 'create') {
      requireRecord(subject, name, conditions.id);
      this.id = conditions.id ?? ids.idOf(subject, name);
      this.expectsNone ||= conditions.id === undefined && ids.read(subject) === undefined;
      this.#doc = codec.fromCaller(subject, undefined, this.id);
    } else this.id = toId(subject, name);
    if (verb === 'update') {
      requirePatch(patch, name, this.id);
      this.#patch = typeof patch === 'function' ? patch : copyAndFreeze(patch, undefined, name, this.id);
      if (conditions.upsert !== undefined) this.#doc = codec.fromCaller(conditions.upsert, undefined, this.id);
    }
    // The server would replace it, and so take different ids for one.
    if (/\p{Surrogate}/u.test(this.id)) throw this.error('invalid_request', 'the id has half of a surrogate pair');
    if (this.id.length * 3 > MAX_ID_BYTES && new TextEncoder().encode(this.id).length > MAX_ID_BYTES) {
      throw new NeartimeError('limit_exceeded', `more than ${MAX_ID_BYTES} bytes in an id; use a hash`, {
        index: name,
      });
    }
  }

  /** Whether it can be sent without knowing the document. */
  get needsNoRead(): boolean {
    return this.verb !== 'update' && this.conditions.ifSeqNo === undefined;
  }

  effectOn(before: Data | undefined): Effect {
    if (this.#last && this.#last.before === before) return this.#last.effect;
    let effect: Effect;
    try {
      effect = { doc: this.#apply(before) };
    } catch (error) {
      effect = { error };
    }
    this.#last = { before, effect };
    return effect;
  }

  /** `effectOn`, under the write's conditions. */
  effectOnVersion({ doc, seqNo, version: stored }: Version): Effect {
    const { ifSeqNo, version, orEqual } = this.conditions;
    if (ifSeqNo !== undefined && (doc ? seqNo !== ifSeqNo : this.verb !== 'update')) {
      const found = doc ? `it has ${seqNo}` : 'it does not exist';
      return {
        error: this.error('version_conflict', `expected seqNo ${ifSeqNo}, but ${found}; read it again and retry`),
      };
    }
    if (version !== undefined && doc && (orEqual ? version < stored : version <= stored)) {
      return { error: this.error('version_conflict', `the server has version ${stored}, so ${version} is not newer`) };
    }
    return this.effectOn(doc);
  }

  /** The JSON of `doc`, in which values that have not changed are spelled as in the version that it replaces. */
  sourceOf(doc: Data, base: Version | undefined): string {
    return documentJson(this.#codec.toServer(doc, base?.spellings), base?.wide);
  }

  error(code: NeartimeError['code'], message: string): NeartimeError {
    return new NeartimeError(code, message, { index: this.#config.name, id: this.id });
  }

  #apply(before: Data | undefined): Data | undefined {
    const { verb, id } = this;
    const { name, ids } = this.#config;
    if (verb === 'delete') return undefined;
    if (verb === 'create' && before) throw this.error('version_conflict', 'the id is taken; use put to replace');
    if (!before) {
      if (!this.#doc) throw this.error('document_missing', 'the server has no such document; put it, or pass upsert');
      return this.#doc;
    }
    if (verb === 'put') return copyAndFreeze(this.#doc, before, name, id);
    const doc = this.#codec.fromCaller(patched(before, this.#patch, name, id), before, id);
    if (String(ids.read(before)) === id && String(ids.read(doc)) !== id) {
      throw this.error('invalid_document', `an update cannot change "${ids.path}"; put a new document instead`);
    }
    return doc;
  }
}
