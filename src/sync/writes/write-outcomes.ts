import { describe, NeartimeError } from '../../errors.js';
import type { Engine } from '../../store/engine.js';
import type { WriteResult } from '../../store/types/writes.js';
import { intendedId } from '../../store/writes/bulk.js';
import { type Data, isRecord } from '../../values.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { statusOf } from '../server/retries.js';
import type { ServerDocuments } from '../server/server-documents.js';
import type { ServerState } from '../server/server-state.js';
import type { CreateEchoes } from './create-echoes.js';
import type { IdAliases } from './id-aliases.js';
import { type Answer, type Ending, endWith, type PendingWrite } from './pending-write.js';

const RESULTS = { create: 'created', update: 'updated', delete: 'deleted' } as const;

/** What it needs of its synced index. */
interface Parts {
  readonly engine: Engine;
  readonly layers: LayeredDocuments;
  readonly documents: ServerDocuments;
  readonly server: ServerState;
  readonly echoes: CreateEchoes;
  readonly aliases: IdAliases;
  /** Called when a write has left the layers. `answer` is set if other tabs have yet to hear of it. */
  ended(write: PendingWrite, id: string, answer: Answer | undefined): void;
  /** Called when an id has been given the writes of another. */
  reviewWrites(id: string): void;
}

/** Ends pending writes as the server answers them. Its methods must run inside `engine.transact`. */
export class WriteOutcomes {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** `send` resolved. If its reply is a bad document, the server has the write all the same. */
  acknowledge(write: PendingWrite, type: PendingWrite['type'], reply: unknown): void {
    const { engine } = this.#parts;
    let answer: Answer = {};
    try {
      if (type !== 'delete' && isRecord(reply)) answer = this.#answerIn(reply, write, type);
    } catch (error) {
      engine.events.report(error);
    }
    this.confirm(write, answer, true);
  }

  /** `send` threw what no retry can mend. */
  refuse(write: PendingWrite, error: unknown): void {
    const { layers, engine } = this.#parts;
    const { message = describe(error) } = Object(error) as Partial<Error>;
    const code = error instanceof NeartimeError ? error.code : 'remote';
    this.rollBack(write, error, { refusal: { code, message: String(message), status: statusOf(error) } });
    engine.events.report(error);
    // The writes that built on a refused create have no document to change.
    if (write.type !== 'create' || layers.confirmed(write.id)) return;
    for (const later of [...layers.writesTo(write.id)]) {
      if (later.type === 'create' || later.via === 'put') return;
      if (!later.doc) this.confirm(later, {}, true);
      else this.refuse(later, this.#error('document_missing', later, 'the server refused to create it', error));
    }
  }

  /** Takes an acknowledgement. `own` if this tab got it from the server. */
  confirm(write: PendingWrite, answer: Answer, own: boolean): void {
    const { engine, layers, server, echoes } = this.#parts;
    const { id = write.id } = answer;
    layers.remove(write);
    echoes.end(write, id);
    if (id !== write.id) this.replaceId(write.id, id, true);
    server.takeReply(write, id, answer);
    const { version = 1, seqNo = engine.documents.nextSeqNo - 1 } = engine.documents.latest(id) ?? {};
    const result: WriteResult = { id, version, seqNo, result: RESULTS[write.type] };
    this.#end(write, id, { result }, own ? answer : undefined);
  }

  rollBack(write: PendingWrite, error: unknown, answer?: Answer): void {
    const { layers, echoes } = this.#parts;
    layers.remove(write);
    layers.show(write.id);
    echoes.end(write);
    this.#end(write, write.id, { error }, answer);
  }

  /** Moves the pending writes of an id to the one that the server gave. The caller shows the new id's row. */
  replaceId(oldId: string, newId: string, shown: boolean): void {
    const { layers, aliases } = this.#parts;
    if (!layers.confirmed(oldId)) aliases.add(oldId, newId, shown);
    layers.move(oldId, newId);
    this.#parts.reviewWrites(newId);
  }

  #answerIn(reply: Data, write: PendingWrite, type: PendingWrite['type']): Answer {
    const { engine, documents, server } = this.#parts;
    // Many servers answer with the id alone, which must not take the place of the document.
    const idOnly = Object.keys(reply).length === 1 && intendedId(engine.writer.ids, { put: reply });
    if (idOnly === write.id) return {};
    const given = idOnly ? { ...write.doc, ...reply } : reply;
    const { id, doc, version } = documents.read(given, () => engine.documents.latest(write.id)?.doc);
    if (id !== write.id && type !== 'create') {
      throw this.#error('invalid_document', write, `send answered an update with the id ${describe(id)}`);
    }
    if (idOnly) return { id, named: doc };
    // A new id must be taken, whatever else the reply lacks.
    if (id === write.id) server.requireVersion(id, version);
    else documents.noteVersion(id, version);
    return { id, doc };
  }

  #end(write: PendingWrite, id: string, ending: Ending, answer: Answer | undefined): void {
    this.#parts.ended(write, id, answer);
    endWith(write, ending);
  }

  #error(code: 'invalid_document' | 'document_missing', { id }: PendingWrite, message: string, cause?: unknown): Error {
    return new NeartimeError(code, message, { index: this.#parts.engine.name, id, cause });
  }
}
