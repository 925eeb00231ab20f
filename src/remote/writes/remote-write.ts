import { NeartimeError } from '../../errors.js';
import type { Data } from '../../values.js';
import { toId } from '../../store/writes/ids.js';
import { copyAndFreeze, requireRecord } from '../../store/writes/copy-and-freeze.js';
import { patched, requirePatch } from '../../store/writes/patch.js';
import type { WriteResult } from '../../store/types/writes.js';
import type { Conditions, Verb } from '../../store/writes/write-options.js';
import type { Config } from '../connect-options.js';
import type { Change } from '../state/change.js';
import { utf8Bytes } from '../wire/base64.js';
import type { DateCodec } from '../wire/date-codec.js';
import { sameVersion, type Version, type VersionId } from '../wire/document-version.js';
import { newToken } from '../wire/write-token.js';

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
  readonly index: string;
  readonly id: string;
  readonly verb: Verb;
  readonly conditions: Conditions;
  readonly refresh: RefreshMode;
  /** Every attempt at this write carries it. */
  readonly token = newToken();
  /** Whether the id was made here, so that no one else can have written the document. */
  readonly hasGeneratedId: boolean = false;
  /** The version that `ifSeqNo` stands for, if that is known. The same number in another index is another version. */
  expected: VersionId | undefined;
  readonly #config: Config;
  readonly #codec: DateCodec;
  readonly #doc: Data | undefined;
  readonly #patch: unknown;
  /** A recipe runs once for each version that it meets. */
  #last: { readonly before: Data | undefined; readonly effect: Effect } | undefined;

  constructor({ verb, subject, patch, conditions }: Op, refresh: RefreshMode, config: Config, codec: DateCodec) {
    const { name, ids } = config;
    this.index = name;
    this.verb = verb;
    this.conditions = conditions;
    this.refresh = refresh;
    this.#config = config;
    this.#codec = codec;
    if (verb === 'put' || verb === 'create') {
      requireRecord(subject, name, conditions.id);
      this.id = conditions.id ?? ids.idOf(subject, name);
      this.hasGeneratedId = conditions.id === undefined && ids.read(subject) === undefined;
      this.#doc = codec.fromCaller(subject, undefined, this.id);
    } else this.id = toId(subject, name);
    if (verb === 'update') {
      requirePatch(patch, name, this.id);
      this.#patch = typeof patch === 'function' ? patch : copyAndFreeze(patch, undefined, name, this.id);
      if (conditions.upsert !== undefined) this.#doc = codec.fromCaller(conditions.upsert, undefined, this.id);
    }
    // The server would store U+FFFD in its place, so that different ids became one.
    if (/\p{Surrogate}/u.test(this.id)) throw this.error('invalid_request', 'the id has half of a surrogate pair');
    if (this.id.length * 3 > MAX_ID_BYTES && utf8Bytes(this.id).length > MAX_ID_BYTES) {
      throw new NeartimeError('limit_exceeded', `more than ${MAX_ID_BYTES} bytes in an id; use a hash`, {
        index: name,
      });
    }
  }

  /** Whether it can be sent without knowing the document. */
  get needsNoBase(): boolean {
    return this.verb !== 'update' && this.conditions.ifSeqNo === undefined;
  }

  /** Whether it is left unsent if it changes nothing. A put, or a delete with a version, counts even then. */
  get skipsNoop(): boolean {
    return this.verb === 'update' || (this.verb === 'delete' && this.conditions.version === undefined);
  }

  /** Whether it does no harm to apply it to `now`, even if that has its changes already. */
  isRepeatable(now: Version): boolean {
    const effect = this.effectOnVersion(now);
    return 'doc' in effect && (this.verb !== 'update' || effect.doc === now.doc);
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
  effectOnVersion(current: Version): Effect {
    const { doc, seqNo, version: stored } = current;
    const { ifSeqNo, version, orEqual } = this.conditions;
    const isExpected = seqNo === ifSeqNo && sameVersion(this.expected ?? current, current);
    if (ifSeqNo !== undefined && (doc ? !isExpected : this.verb !== 'update')) {
      const found = !doc ? 'it does not exist' : seqNo === ifSeqNo ? 'its index has been replaced' : `it has ${seqNo}`;
      return {
        error: this.error('version_conflict', `expected seqNo ${ifSeqNo}, but ${found}; read it again and retry`),
      };
    }
    if (version !== undefined && doc && (orEqual ? version < stored : version <= stored)) {
      return { error: this.error('version_conflict', `the server has version ${stored}, so ${version} is not newer`) };
    }
    return this.effectOn(doc);
  }

  error(code: NeartimeError['code'], message: string): NeartimeError {
    return new NeartimeError(code, message, { index: this.index, id: this.id });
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
