import { type ErrorCode, NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import { attempt } from '../../instances/fields-of.js';
import type { Mapping } from '../../search/mapping/mapping.js';
import { projections } from '../../search/share-result.js';
import type { Data } from '../../values.js';
import { warnOnce } from '../../warn-once.js';
import type { Clock } from '../ticks/clock.js';
import type { Documents } from '../realtime/documents.js';
import type { EventHub } from '../event-hub.js';
import { IdRule, toId } from './ids.js';
import { copyAndFreeze, requireRecord } from './copy-and-freeze.js';
import { patched, requirePatch } from './patch.js';
import { type Validate, validatorOf } from './schema.js';
import { type StoredRow, storedRow } from '../searchable/stored-row.js';
import type { WriteResult } from '../types/writes.js';
import type { Conditions, Verb } from './write-options.js';

/** A write that has passed every check. Applying it cannot fail. */
interface Write {
  readonly result: WriteResult;
  readonly old: StoredRow | undefined;
  readonly row: StoredRow | undefined;
  readonly expiresAt: number | undefined;
  readonly conditions: Conditions;
}

/** The rules of the four single-document writes. Each checks all it can before it changes anything. */
export class Writer {
  readonly ids: IdRule;
  readonly #index: string;
  readonly #documents: Documents;
  readonly #mapping: Mapping;
  readonly #clock: Clock;
  readonly #events: EventHub;
  readonly #validate: Validate | undefined;
  readonly #ttl: number | undefined;
  /** During `atomically`: the writes so far, and the last of them for each id. */
  #staged: { readonly writes: Write[]; readonly byId: Map<string, Write> } | undefined;

  constructor(options: Input, documents: Documents, mapping: Mapping, clock: Clock, events: EventHub) {
    this.ids = new IdRule(options.at('id'));
    this.#index = options.index!;
    this.#documents = documents;
    this.#mapping = mapping;
    this.#clock = clock;
    this.#events = events;
    this.#validate = validatorOf(options.at('schema'));
    this.#ttl = options.at('ttl').given ? options.at('ttl').duration(1) : undefined;
  }

  put(input: unknown, conditions: Conditions, mustBeNew = false): WriteResult {
    const doc = this.#validate ? this.#validate(input, conditions.id) : input;
    requireRecord(doc, this.#index, conditions.id);
    const id = conditions.id ?? this.ids.idOf(doc, this.#index);
    const old = this.#current(mustBeNew ? 'create' : 'put', id, conditions);
    if (old && mustBeNew) this.#fail('version_conflict', id, 'the document exists already; use put to replace it');
    if (old && projections.has(input as object)) {
      warnOnce(`index "${this.#index}": a put of a hit that _source has cut down drops its other fields; use update`);
    }
    const version = this.#nextVersion(id, old, conditions);
    const copy = copyAndFreeze(doc, old?.doc, this.#index, id);
    return this.#store(id, old, copy, version, this.#expiresAt(conditions), conditions);
  }

  update(rawId: unknown, patch: unknown, conditions: Conditions): WriteResult {
    const id = toId(rawId, this.#index);
    requirePatch(patch, this.#index, id);
    const old = this.#current('update', id, conditions);
    if (!old) {
      if (conditions.upsert !== undefined) return this.put(conditions.upsert, { id, ttl: conditions.ttl });
      return this.#fail('document_missing', id, 'there is no such document; put it first, or pass upsert');
    }
    const version = this.#nextVersion(id, old, conditions);
    let doc = copyAndFreeze(patched(old.doc, patch, this.#index, id), old.doc, this.#index, id);
    if (this.#validate && doc !== old.doc) doc = this.#revalidate(this.#validate, doc, old);
    // With its own `ttl`, an update that changes nothing still renews the document.
    if (doc === old.doc && conditions.ttl === undefined)
      return { id, version: old.version, seqNo: old.seqNo, result: 'noop' };
    this.#keepId(id, old.doc, doc);
    const staged = this.#staged?.byId.get(id);
    const expiresAt = this.#expiresAt(conditions) ?? (staged ? staged.expiresAt : this.#documents.expiry?.timeOf(id));
    return this.#store(id, old, doc, version, expiresAt, conditions);
  }

  delete(rawId: unknown, conditions: Conditions): WriteResult {
    const id = toId(rawId, this.#index);
    const old = this.#current('delete', id, conditions);
    const version = this.#nextVersion(id, old, conditions);
    const result: WriteResult = { id, version, seqNo: this.#nextSeqNo(), result: old ? 'deleted' : 'not_found' };
    return this.#accept({ result, old, row: undefined, expiresAt: undefined, conditions });
  }

  /** Applies the writes that `task` makes only once it has returned, and none if it throws. */
  atomically<R>(task: () => R): R {
    const writes: Write[] = [];
    this.#staged = { writes, byId: new Map() };
    let outcome: R;
    try {
      outcome = task();
    } finally {
      this.#staged = undefined;
      for (const unique of this.#documents.unique) {
        for (let i = writes.length; i--;) unique.replace(writes[i].row, writes[i].old);
      }
    }
    for (const write of writes) this.#apply(write);
    return outcome;
  }

  #current(verb: Verb, id: string, conditions: Conditions): StoredRow | undefined {
    this.#documents.persistence?.admit(verb, id, conditions);
    const staged = this.#staged?.byId.get(id);
    return staged ? staged.row : this.#documents.translog.latest(id);
  }

  #nextSeqNo(): number {
    return this.#documents.nextSeqNo + (this.#staged?.writes.length ?? 0);
  }

  #nextVersion(id: string, old: StoredRow | undefined, { ifSeqNo, version, orEqual }: Conditions): number {
    if (ifSeqNo !== undefined && old?.seqNo !== ifSeqNo) {
      const found = old ? `it has ${old.seqNo}` : 'it does not exist';
      this.#fail('version_conflict', id, `expected seqNo ${ifSeqNo}, but ${found}; read it again and retry`);
    }
    const stored =
      old?.version ?? this.#staged?.byId.get(id)?.result.version ?? this.#documents.tombstones.versionOf(id);
    if (version === undefined) return (stored ?? 0) + 1;
    if (stored !== undefined && (orEqual ? version < stored : version <= stored)) {
      this.#fail('version_conflict', id, `version ${version} is not newer than the stored ${stored}; drop this write`);
    }
    return version;
  }

  #expiresAt({ ttl = this.#ttl }: Conditions): number | undefined {
    return ttl === undefined ? undefined : this.#clock.now() + ttl;
  }

  /** A stored document is the schema's output. Converting that again at every update would corrupt it. */
  #revalidate(validate: Validate, doc: Data, { id, doc: stored }: StoredRow): Data {
    const outputOf = (input: Data, base: Data): Data => copyAndFreeze(validate(input, id), base, this.#index, id);
    const output = outputOf(doc, doc);
    if (output === doc) return doc;
    if (outputOf(output, output) === output) return copyAndFreeze(output, stored, this.#index, id);
    return this.#fail('invalid_document', id, 'the schema changes its own output, so update cannot check it; use put');
  }

  /** A document that gave its own id must go on giving it, or a later `put` of it would store a duplicate. */
  #keepId(id: string, old: Data, doc: Data): void {
    const { read, path } = this.ids;
    // An id function that calls a method of the class that was put cannot read the stored, plain document.
    const gives = (version: Data): boolean => String(attempt(() => read(version))) === id;
    if (gives(doc) || !gives(old)) return;
    const message = 'an update cannot change the id; put a new document and delete this one';
    throw new NeartimeError('invalid_document', message, { index: this.#index, id, path });
  }

  #store(
    id: string,
    old: StoredRow | undefined,
    doc: Data,
    version: number,
    expiresAt: number | undefined,
    conditions: Conditions,
  ): WriteResult {
    const seqNo = this.#nextSeqNo();
    const row = storedRow(old ? old.id : id, doc, version, seqNo, old ? old.order : seqNo);
    this.#mapping.check(row, this.#index);
    const { unique } = this.#documents;
    for (let i = 0; i < unique.length; i++) unique[i].check(row, old, this.#index);
    const result: WriteResult = { id, version, seqNo, result: old ? 'updated' : 'created' };
    return this.#accept({ result, old, row, expiresAt, conditions });
  }

  #accept(write: Write): WriteResult {
    if (!this.#staged) this.#apply(write);
    else {
      this.#staged.writes.push(write);
      this.#staged.byId.set(write.result.id, write);
      for (const unique of this.#documents.unique) unique.replace(write.old, write.row);
    }
    return write.result;
  }

  #apply({ result, old, row, expiresAt, conditions }: Write): void {
    const documents = this.#documents;
    documents.nextSeqNo++;
    documents.replace(result.id, old, row, expiresAt);
    if (!row) documents.tombstones.add(result.id, result.version);
    else if (!old) documents.tombstones.delete(result.id);
    documents.persistence?.written(result, row, expiresAt, conditions);
    if ((row ?? old) && this.#events.heard('write'))
      this.#events.emit('write', Object.freeze({ ...result, doc: row?.doc }));
  }

  #fail(code: ErrorCode, id: string, message: string): never {
    throw new NeartimeError(code, message, { index: this.#index, id });
  }
}
