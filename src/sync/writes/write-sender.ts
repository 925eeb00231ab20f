import { backOff } from '../../algorithms/back-off.js';
import type { Data } from '../../values.js';
import type { SyncOptions, SyncWrite } from '../contract/backend-options.js';
import type { LayeredDocuments } from '../layered-documents.js';
import { bodyOf, isObservable, isResponse, valuesOf } from '../server/call-results.js';
import type { RetryPauses } from '../server/retries.js';
import { applyWrite, changesOf } from './apply-write.js';
import type { PendingWrite } from './pending-write.js';

/** More writes than this wait their turn, since a browser fails requests past about this many. */
const MAX_UNDER_WAY = 1000;
/** The longest pause grows by this for each write under way, so that many do not flood a server that is down. */
const PAUSE_PER_WRITE = 25;
const LONGEST_PAUSE = 5000;

/** What it needs of its synced index. */
interface Parts {
  readonly layers: LayeredDocuments;
  readonly pauses: RetryPauses;
  readonly send: SyncOptions['send'];
  shouldRetry(error: unknown): boolean;
  /** Whether this tab is the one to send a write now. */
  maySend(write: PendingWrite): boolean;
  /** With storage, saves what this tab has to save and reads what others have. */
  catchUp(): Promise<void> | undefined;
  acknowledge(write: PendingWrite, type: SyncWrite['type'], reply: unknown): void;
  refuse(write: PendingWrite, error: unknown): void;
}

/** Sends the first pending write of each id, again and again until the server acknowledges or refuses it. */
export class WriteSender {
  readonly #underWay = new Map<PendingWrite, AbortController>();
  readonly #waiting = new Set<string>();
  #turns: Iterator<string> | undefined;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Whether `send` has been called for a write, and this tab is still at it. */
  isSending(write: PendingWrite): boolean {
    return write.attempts > 0 && this.#underWay.has(write);
  }

  /** Starts on an id's first write, if that is due. */
  offer(id: string): void {
    const [write] = this.#parts.layers.writesTo(id);
    if (!write || this.#underWay.has(write) || !this.#parts.maySend(write)) return;
    if (this.#underWay.size >= MAX_UNDER_WAY) return void this.#waiting.add(id);
    const controller = new AbortController();
    this.#underWay.set(write, controller);
    void this.#deliver(write, controller);
  }

  /** Starts on as many of the waiting ids as there is room for. */
  offerWaiting(): void {
    while (this.#waiting.size && this.#underWay.size < MAX_UNDER_WAY) {
      // One iterator serves throughout, as each new one would pass over all the deleted entries.
      const { value: id } = (this.#turns ??= this.#waiting.values()).next();
      this.#waiting.delete(id);
      this.offer(id);
    }
  }

  /** Gives up on a write that another tab has answered or taken over. */
  abandon(write: PendingWrite): void {
    const controller = this.#underWay.get(write);
    this.#underWay.delete(write);
    controller?.abort();
  }

  abandonAll(): void {
    this.#waiting.clear();
    for (const write of this.#underWay.keys()) this.abandon(write);
  }

  async #deliver(write: PendingWrite, controller: AbortController): Promise<void> {
    const parts = this.#parts;
    const { signal } = controller;
    const current = (): boolean => this.#underWay.get(write) === controller;
    for (let retry = 0; current(); retry++) {
      const caughtUp = parts.catchUp();
      if (caughtUp) await caughtUp;
      if (!current()) return;
      // Another tab's write to this id may have been saved first.
      if (parts.layers.writesTo(write.id)[0] !== write || !parts.maySend(write)) {
        this.abandon(write);
        return this.offerWaiting();
      }
      const request = this.#requestFor(write);
      let reply: unknown;
      try {
        write.attempts++;
        reply = await this.#call(request, signal);
      } catch (error) {
        if (!current()) return;
        if (!parts.shouldRetry(error)) return void (this.#underWay.delete(write), parts.refuse(write, error));
        await parts.pauses.wait(backOff(retry, LONGEST_PAUSE + PAUSE_PER_WRITE * (this.#underWay.size - 1)), signal);
        continue;
      }
      if (current()) this.#underWay.delete(write);
      return parts.acknowledge(write, request.type, reply);
    }
  }

  /** Made anew for each attempt, so that a write that waited does not carry outdated fields to the server. */
  #requestFor(write: PendingWrite): SyncWrite {
    const { layers } = this.#parts;
    const { id, key } = write;
    const known = layers.confirmed(id);
    if (write.type === 'create' || (write.via === 'put' && !known)) {
      return { type: 'create', id, doc: write.doc!, before: undefined, changes: write.doc!, key };
    }
    const before = known ?? write.before;
    const applied: Data | undefined = applyWrite(write, before);
    const doc = applied && layers.frozen(id, applied);
    return { type: write.type, id, doc, before, changes: changesOf(write, doc), key } as SyncWrite;
  }

  async #call(request: SyncWrite, signal: AbortSignal): Promise<unknown> {
    let reply = this.#parts.send!(request, { signal });
    if (!isObservable(reply)) reply = await reply;
    if (isObservable(reply)) [reply] = await valuesOf(reply, signal, 1);
    return isResponse(reply) ? bodyOf(reply) : reply;
  }
}
