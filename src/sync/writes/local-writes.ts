import { type ErrorCode, NeartimeError } from '../../errors.js';
import type { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import type { WriteResult } from '../../store/types/writes.js';
import { generateId } from '../../store/writes/ids.js';
import type { Conditions } from '../../store/writes/write-options.js';
import type { LayeredDocuments } from '../layered-documents.js';
import type { ServerState } from '../server/server-state.js';
import type { StatusStream } from '../status-stream.js';
import type { CreateEchoes } from './create-echoes.js';
import type { IdAliases } from './id-aliases.js';
import type { PendingWrite } from './pending-write.js';
import type { WriteSender } from './write-sender.js';

/** With this many writes pending, further ones fail with `limit_exceeded`. docs/backend.md states it. */
const MAX_PENDING_WRITES = 100_000;

/** What it needs of its synced index. */
interface Parts {
  readonly engine: Engine;
  readonly tab: string;
  readonly send: unknown;
  readonly layers: LayeredDocuments;
  readonly server: ServerState;
  readonly echoes: CreateEchoes;
  readonly aliases: IdAliases;
  readonly sender: WriteSender;
  readonly status: StatusStream;
  /** Whether an id that the index lacks is one that the server lacks too. */
  knowsAll(): boolean;
  save(write: PendingWrite): void;
}

/** Turns the writes that the index has applied into pending ones, which are saved and sent after their call. */
export class LocalWrites {
  /** If set, it is given the pending write of each result. */
  made: Map<WriteResult, PendingWrite> | undefined;
  readonly #unsaved: PendingWrite[] = [];
  readonly #parts: Parts;
  /** The row that the index replaced last. */
  #replaced: StoredRow | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.engine.documents.onReplace = (_, old) => (this.#replaced = old);
  }

  /** Throws if a write cannot be taken. */
  admit(id: string | undefined, conditions: Conditions | undefined): void {
    const { engine, send, layers } = this.#parts;
    const fail = (code: ErrorCode, message: string): never => {
      throw new NeartimeError(code, message, { index: engine.name, id });
    };
    if (!send) fail('invalid_request', 'the index is read-only; give sync a send option');
    if (conditions?.version !== undefined || conditions?.ttl !== undefined) {
      fail('invalid_request', 'a write to a synced index takes no version or ttl; those are options of sync');
    }
    if (layers.writes.size >= MAX_PENDING_WRITES) {
      fail('limit_exceeded', `${MAX_PENDING_WRITES} writes are pending; await flush() before writing more`);
    }
  }

  /** Takes a write that has just been applied. */
  add(result: WriteResult, row: StoredRow | undefined): void {
    const { engine, layers, tab, server, aliases, echoes, status } = this.#parts;
    const { id } = result;
    const old = this.#replaced;
    if (!row && !old && (layers.writesTo(id).length || this.#parts.knowsAll())) return;
    const write: PendingWrite = {
      key: generateId(),
      tab,
      id,
      type: !row ? 'delete' : old ? 'update' : 'create',
      before: old?.doc,
      doc: row?.doc,
      attempts: 0,
      deletions: server.deletions.count,
    };
    aliases.forget(id);
    layers.add(write, old);
    echoes.expect(write);
    this.made?.set(result, write);
    status.renew();
    if (this.#unsaved.push(write) > 1) return;
    engine.shared.notifier.enqueue(() => this.save().forEach((saved) => this.#parts.sender.offer(saved.id)));
  }

  /** Saves the writes that have not been, and returns them. */
  save(): PendingWrite[] {
    const writes = this.#unsaved.splice(0).filter(({ key }) => this.#parts.layers.writes.has(key));
    for (const write of writes) this.#parts.save(write);
    return writes;
  }
}
