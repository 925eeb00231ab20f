import { NeartimeError } from '../../errors.js';
import { absent, type BaseVersion, inSameIndex, type Version } from '../wire/document-version.js';
import { Fault, isRetryable, RemoteError } from '../wire/remote-error.js';
import type { RoutingTable } from '../wire/routing-table.js';
import { findOutcome, looksApplied } from './attempt-outcome.js';
import type { BaseReader } from './base-reader.js';
import type { Acknowledgement } from './bulk-request.js';
import type { Outcome, RemoteWrite } from './remote-write.js';
import { type Attempt, attemptOf } from './write-attempt.js';

/** After this many lost races an update fails, and a put or delete goes without a guard. */
const MAX_CONFLICTS = 20;

/** What a write needs next. */
export type Step =
  | { readonly next: 'read' | 'send' }
  /** Back off as for retry number `level`, and then `resume`. */
  | { readonly next: 'pause'; readonly level: number; readonly retryAfter: number }
  | { readonly next: 'done'; readonly acknowledgement: Acknowledgement }
  /** `found` is the document as it is after a write whose outcome is unknown. */
  | { readonly next: 'fail'; readonly error: unknown; readonly found?: Version };

/** A write that has ended, and the step that ended it. */
export type Ending = readonly [QueuedWrite, Extract<Step, { next: 'done' | 'fail' }>];

const READ: Step = { next: 'read' };
const SEND: Step = { next: 'send' };

/**
 * The state of one write on its way to the server: read the document, send a guarded attempt, and after a conflict or
 * a lost reply read it again. It only decides the steps, which the bulk sender takes for many writes at a time.
 */
export class QueuedWrite {
  readonly write: RemoteWrite;
  readonly outcome: Promise<Outcome>;
  settle!: (outcome: Outcome) => void;
  /** Set from when it is ready to send until it is known not to have applied. */
  attempt: Attempt | undefined;
  /** The length of the largest bulk that it may go in, once a larger one has failed without an answer. */
  maxBulkLength = Infinity;
  readonly #routings: RoutingTable;
  #retriesLeft: number;
  #retries = 0;
  #conflicts = 0;
  #mustRead: boolean;
  /** Set if the server does not let this client read the document. */
  #unreadable = false;
  /** The last fault after which the attempt may have been applied. */
  #lostReply: Fault | undefined;
  /** The conflict that the attempt met, until a read has told whether that was with a copy of itself. */
  #conflict: Fault | undefined;

  constructor(write: RemoteWrite, retries: number, routings: RoutingTable) {
    this.write = write;
    this.#retriesLeft = retries;
    this.#routings = routings;
    this.#mustRead = !write.hasGeneratedId;
    this.outcome = new Promise((resolve) => (this.settle = resolve));
  }

  get hasConflict(): boolean {
    return !!this.#conflict;
  }

  /** The first step, or the one after a pause. */
  resume(): Step {
    return this.#mustRead ? READ : this.attempt ? SEND : this.#prepare(absent(this.write.id));
  }

  afterRead(now: BaseVersion | NeartimeError, reader: BaseReader): Step {
    if (now instanceof NeartimeError) return this.#afterFailedRead(now, reader);
    const { attempt, write } = this;
    const [lostReply, conflict] = [this.#lostReply, this.#conflict];
    this.#conflict = undefined;
    if (!attempt) return this.#prepare(now);

    // Even a plain refusal may have answered only a copy that the browser sent, after the first one was applied.
    const outcome = findOutcome(attempt, now);
    if (typeof outcome === 'object') return { next: 'done', acknowledgement: outcome };
    if (outcome === 'open' && (lostReply ? this.#retriesLeft >= 0 : !conflict)) return SEND;
    if (lostReply && outcome !== 'lost race') return this.#failUnknown(lostReply, now);
    this.#lostReply = undefined;
    if (outcome === 'unknown' && looksApplied(attempt, now, reader.keepsTokens) && !write.isRepeatable(now)) {
      return this.#failUnknown(conflict, now, 'it was refused, but the document has its changes');
    }
    return conflict ? this.#afterLostRace(conflict, now) : this.#prepare(now);
  }

  afterSend(reply: Acknowledgement | NeartimeError): Step {
    if (reply instanceof NeartimeError) return this.#afterFailedSend(reply);
    const { base } = this.attempt!;
    const { written } = reply;
    if (this.write.verb !== 'update' || inSameIndex(base!, written)) return { next: 'done', acknowledgement: reply };
    // The server's guard does not cover the index, and the new one had the same sequence number.
    const cause = `the alias moved, so the document in "${written.index}" was replaced by one from "${base!.index}"`;
    return this.#failUnknown(undefined, written, cause);
  }

  /** Builds the attempt that replaces `base`, unless the write ends there. With no base the attempt has no guard. */
  #prepare(base: BaseVersion | undefined): Step {
    const { write } = this;
    this.attempt = undefined;
    const effect = base ? write.effectOnVersion(base) : write.effectOn(undefined);
    if ('error' in effect) return { next: 'fail', error: effect.error };
    if (base && effect.doc === base.doc && write.skipsNoop) {
      return { next: 'done', acknowledgement: { written: base, result: base.doc ? 'noop' : 'not_found' } };
    }
    this.attempt = attemptOf(write, base, effect.doc, this.#routings.get(write.id));
    return SEND;
  }

  #afterLostRace(conflict: Fault, now: BaseVersion): Step {
    const { write } = this;
    if (write.conditions.version !== undefined) return this.#fail(conflict);
    if (++this.#conflicts >= MAX_CONFLICTS) return write.needsNoBase ? this.#prepare(undefined) : this.#fail(conflict);
    if (this.#conflicts < 3) return this.#prepare(now);
    // Repeated conflicts mean that clients race in step, which a short random pause breaks.
    this.attempt = undefined;
    return { next: 'pause', level: -1, retryAfter: 0 };
  }

  #afterFailedRead(error: NeartimeError, reader: BaseReader): Step {
    if (isRetryable(error) && this.#retriesLeft > 0) return this.#pause(error);
    const unsettled = this.#lostReply ?? this.#conflict;
    if (unsettled) return this.#failUnknown(unsettled);
    // A create is its own guard.
    const goesOn = this.write.verb === 'create' || (this.write.needsNoBase && reader.isUnreadable(error));
    if (!goesOn || isRetryable(error)) return this.#fail(error);
    this.#unreadable = true;
    return this.#prepare(undefined);
  }

  #afterFailedSend(error: NeartimeError): Step {
    const retryable: boolean = isRetryable(error);
    if (error instanceof Fault && error.mayHaveApplied) {
      this.#lostReply = error;
      this.#mustRead = true;
      // Even with no retry left, one read may settle it.
      if (!retryable) this.#retriesLeft = 0;
      return this.#pause(error);
    }
    if (isRetryable(error) && this.#retriesLeft > 0) {
      // The guard of an update cannot tell if an alias has moved during the pause, but a read can.
      this.#mustRead = this.write.verb === 'update';
      return this.#pause(error);
    }
    if (!(error instanceof Fault) || error.status !== 409 || this.#unreadable) return this.#fail(error);
    this.#conflict = error;
    this.#mustRead = true;
    return this.#lostReply ? this.#pause(error) : READ;
  }

  #pause({ retryAfter }: Fault): Step {
    this.#retriesLeft--;
    return { next: 'pause', level: this.#retries++, retryAfter };
  }

  #fail(error: NeartimeError): Step {
    if (this.#lostReply) return this.#failUnknown(this.#lostReply);
    if (!(error instanceof Fault)) return { next: 'fail', error };
    const { index, status, type, reason } = error;
    const details = { index, id: this.write.id, status, type };
    return { next: 'fail', error: new RemoteError(`not written: ${reason}`, details) };
  }

  #failUnknown(fault: Fault | undefined, found?: Version, cause = fault?.reason): Step {
    const { index, id } = this.write;
    const message = `the outcome is unknown (${cause}); read the document before you write again`;
    const error = new RemoteError(message, { index, id, status: fault?.status, type: fault?.type, outcome: 'unknown' });
    return { next: 'fail', error, found };
  }
}
