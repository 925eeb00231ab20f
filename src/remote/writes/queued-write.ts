import type { NeartimeError } from '../../errors.js';
import type { CachedDocument } from '../state/document-cache.js';
import { Fault, isRetryable, RemoteError } from '../wire/remote-error.js';
import { absent, type Version } from '../wire/index-client.js';
import { type Attempt, attemptOf, type Acknowledgement, findOutcome } from './bulk-request.js';
import type { Outcome, RemoteWrite } from './remote-write.js';

/** After this many lost races an update fails, and a put or delete goes without a guard. */
const MAX_CONFLICTS = 20;

/** What a delivery needs next. */
export type Step =
  | { readonly next: 'read' | 'send' }
  /** Back off as for retry number `level`, and then ask again. */
  | { readonly next: 'pause'; readonly level: number; readonly atLeast: number }
  | { readonly next: 'done'; readonly acknowledgement: Acknowledgement }
  /** `found` is the document as it is after a write whose outcome is unknown. */
  | { readonly next: 'fail'; readonly error: unknown; readonly found?: Version };

/** A delivery that has ended, and the step that ended it. */
export type Ending = readonly [QueuedWrite, Extract<Step, { next: 'done' | 'fail' }>];

const READ: Step = { next: 'read' };
const SEND: Step = { next: 'send' };

/** The way of one write to the server. It decides each step, and the courier takes them. */
export class QueuedWrite {
  readonly write: RemoteWrite;
  readonly outcome: Promise<Outcome>;
  settle!: (outcome: Outcome) => void;
  /** Set from when it is first sent until it is known not to have applied. */
  attempt: Attempt | undefined;
  #retriesLeft: number;
  #retries = 0;
  #conflicts = 0;
  #mustRead = false;
  #unguarded = false;
  /** The last fault after which the attempt may have been applied. */
  #lostReply: Fault | undefined;

  constructor(write: RemoteWrite, retries: number) {
    this.write = write;
    this.#retriesLeft = retries;
    this.outcome = new Promise((resolve) => (this.settle = resolve));
  }

  /** The next step, given what is known of the document. */
  plan(known: CachedDocument | undefined): Step {
    const { write } = this;
    if (this.#mustRead) return READ;
    if (this.attempt) return SEND;
    const base = this.#unguarded ? undefined : (known ?? (write.expectsNone ? absent(write.id) : undefined));
    if (!base && !this.#unguarded) return READ;
    const effect = base ? write.effectOnVersion(base) : write.effectOn(undefined);
    const idle = write.verb === 'update' || (write.verb === 'delete' && write.conditions.version === undefined);
    if ('doc' in effect && !(base && idle && effect.doc === base.doc)) {
      this.attempt = attemptOf(write, base, effect.doc);
      return SEND;
    }
    // The server will not check this conclusion, so it must rest on a version that is no older than the call.
    if (!known || known.asOf < write.madeAt) return READ;
    if ('error' in effect) return { next: 'fail', error: effect.error };
    return { next: 'done', acknowledgement: { version: known, result: known.doc ? 'noop' : 'not_found' } };
  }

  /** Takes the answer to a `read` step. `undefined` means that `plan` goes on from here. */
  afterRead(now: Version | NeartimeError): Step | undefined {
    if (now instanceof Error) {
      if (isRetryable(now) && this.#retriesLeft > 0) return this.#pause(now);
      if (this.#lostReply || isRetryable(now) || !this.write.needsNoRead) return this.#fail(now);
      // Such as an alias of several indices, or a key that may only write.
      this.#unguarded = true;
    } else if (this.#lostReply) {
      const found = findOutcome(this.attempt!, now);
      if (typeof found === 'object') return { next: 'done', acknowledgement: found };
      if (found === 'unknown' || (found === 'open' && this.#retriesLeft < 0)) return this.#fail(this.#lostReply, now);
      if (found === 'beaten') this.attempt = this.#lostReply = undefined;
    }
    this.#mustRead = false;
    return undefined;
  }

  /** Takes the failure of a `send` step. */
  afterFault(fault: NeartimeError): Step {
    if (!(fault instanceof Fault)) return this.#fail(fault);
    const retryable = isRetryable(fault) as boolean;
    if (fault.mayHaveApplied || (this.#lostReply && fault.status === 409)) {
      // Even with no retry left, one read may settle it.
      this.#mustRead = true;
      if (fault.mayHaveApplied) this.#lostReply = fault;
      if (fault.mayHaveApplied && !retryable) this.#retriesLeft = 0;
      return this.#pause(fault);
    }
    if (retryable && this.#retriesLeft > 0) return this.#pause(fault);
    if (fault.status !== 409 || this.#unguarded || this.write.conditions.version !== undefined)
      return this.#fail(fault);
    this.attempt = undefined;
    if (++this.#conflicts < MAX_CONFLICTS) this.#mustRead = true;
    else if (this.write.needsNoRead) this.#unguarded = true;
    else return this.#fail(fault);
    // The first conflicts mostly mean that the cached version was old. Later ones mean a race, which jitter breaks.
    return this.#conflicts < 3 ? READ : { next: 'pause', level: -1, atLeast: 0 };
  }

  #pause({ retryAfter }: Fault): Step {
    this.#retriesLeft--;
    return { next: 'pause', level: this.#retries++, atLeast: retryAfter };
  }

  #fail(error: NeartimeError, found?: Version): Step {
    const { id } = this.write;
    const fault = this.#lostReply ?? error;
    if (!(fault instanceof Fault)) return { next: 'fail', error };
    const { index, status, type, reason } = fault;
    if (!this.#lostReply)
      return { next: 'fail', error: new RemoteError(`not written: ${reason}`, { index, id, status, type }) };
    const message = `the outcome is unknown (${reason}); read the document before you write again`;
    return { next: 'fail', error: new RemoteError(message, { index, id, status, type, outcome: 'unknown' }), found };
  }
}
