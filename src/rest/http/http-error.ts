import { type ErrorCode, NeartimeError } from '../../errors.js';
import type { Data } from '../../values.js';

/** A failure as the server reports it. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly type: string,
    reason: string,
    /** Further keys of the error's JSON, such as `index`. */
    readonly details: Data = {},
    readonly rootCause?: HttpError,
  ) {
    super(reason);
  }

  /** The short form, which an item of a bulk has. */
  get summary(): Data {
    return { type: this.type, reason: this.message, ...this.details, caused_by: this.rootCause?.summary };
  }

  /** The body of the reply. The server gives a failure that has no type as a bare string. */
  get body(): Data {
    if (!this.type && this.status === 400) return { error: this.message };
    const error = this.type ? { root_cause: [(this.rootCause ?? this).summary], ...this.summary } : this.message;
    return { error, status: this.status };
  }
}

export const illegalArgument = (reason: string): HttpError => new HttpError(400, 'illegal_argument_exception', reason);

export const mapperParsing = (reason: string): HttpError => new HttpError(400, 'mapper_parsing_exception', reason);

export const validationFailed = (reason: string): HttpError =>
  new HttpError(400, 'action_request_validation_exception', `Validation Failed: 1: ${reason};`);

/** A part of the API that a server has and this one lacks. */
export const unsupported = (part: string): HttpError => illegalArgument(`neartime does not support ${part}`);

export const indexNotFound = (index: string): HttpError =>
  new HttpError(404, 'index_not_found_exception', `no such index [${index}]`, {
    index,
    'resource.id': index,
    'resource.type': 'index_or_alias',
  });

/** The server wraps what goes wrong while a shard runs a search. */
export const searchFailed = (cause: HttpError): HttpError =>
  new HttpError(cause.status, 'search_phase_execution_exception', 'all shards failed', { phase: 'query' }, cause);

const BY_CODE: Partial<Record<ErrorCode, readonly [status: number, type: string]>> = {
  version_conflict: [409, 'version_conflict_engine_exception'],
  unique_violation: [409, 'version_conflict_engine_exception'],
  document_missing: [404, 'document_missing_exception'],
  invalid_document: [400, 'mapper_parsing_exception'],
  closed: [503, 'node_closed_exception'],
  storage: [500, 'i_o_exception'],
};

/** The server's status and type for whatever was thrown. Anything unforeseen, such as a schema's bug, is a 500. */
export function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (!(error instanceof NeartimeError)) return new HttpError(500, 'exception', String(error));
  const [status, type] = BY_CODE[error.code] ?? [400, 'illegal_argument_exception'];
  return new HttpError(status, type, error.message);
}

/** Runs `read`, and gives the bad input that it finds the error type which the server has for that place. */
export function failingAs<R>(type: string, read: () => R): R {
  try {
    return read();
  } catch (error) {
    throw error instanceof NeartimeError ? new HttpError(400, type, error.message) : error;
  }
}
