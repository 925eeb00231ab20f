import { HttpError, unsupported } from './http-error.js';
import { byteLength } from './parameters.js';

/** The server's default `http.max_content_length`. */
const MAX_BYTES = 100 * 1024 * 1024;

const tooLarge = (): HttpError => new HttpError(413, '', `the request body is larger than ${MAX_BYTES} bytes`);

const isRequest = (body: BodyInit | Request): body is Request => typeof body === 'object' && 'bodyUsed' in body;

async function streamOf(body: BodyInit | Request, encoding: string | null): Promise<ReadableStream<Uint8Array>> {
  let stream: ReadableStream<Uint8Array<ArrayBuffer>>;
  // Firefox gives a Request no `body`.
  if (isRequest(body)) stream = body.body ?? (await body.blob()).stream();
  else stream = new Response(body).body!;
  if (!encoding || encoding === 'identity') return stream;
  if (encoding !== 'gzip' && encoding !== 'deflate') throw unsupported(`the content encoding [${encoding}]`);
  return stream.pipeThrough(new DecompressionStream(encoding));
}

async function readStream(stream: ReadableStream<Uint8Array>, signal: AbortSignal | undefined): Promise<string> {
  const reader = stream.getReader();
  const stop = (): void => void reader.cancel().catch(() => {});
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let text = '';
  let bytes = 0;
  signal?.addEventListener('abort', stop);
  try {
    for (let chunk; !signal?.aborted && !(chunk = await reader.read()).done;) {
      if ((bytes += chunk.value.length) > MAX_BYTES) throw tooLarge();
      text += decoder.decode(chunk.value, { stream: true });
    }
    return text + decoder.decode();
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw new HttpError(400, 'parse_exception', `the request body cannot be read: ${(error as Error).message}`);
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** For hosts whose fetch has no streams, such as React Native. */
async function readWhole(body: BodyInit | Request): Promise<string> {
  const text = await (isRequest(body) ? body : new Response(body)).text();
  if (byteLength(text) > MAX_BYTES) throw tooLarge();
  return text;
}

/** The body as text: at once if it is a string that cannot be too large, and otherwise as a promise. */
export function readBody(
  body: BodyInit | Request | undefined,
  headers: Headers,
  signal: AbortSignal | undefined,
): string | Promise<string> {
  if (!body) return '';
  // A UTF-16 unit takes at most three bytes.
  if (typeof body === 'string' && body.length * 3 <= MAX_BYTES) return body;
  if (typeof TextDecoder === 'undefined') return readWhole(body);
  return streamOf(body, headers.get('content-encoding')).then((stream) => readStream(stream, signal));
}

export function requireBody(body: string): string {
  if (!body) throw new HttpError(400, 'parse_exception', 'request body is required');
  return body;
}

/** The lines of a `_bulk` or `_msearch` body. */
export function linesOf(body: string, endpoint: string): string[] {
  if (requireBody(body).endsWith('\n')) return body.slice(0, -1).split(/\r?\n/);
  throw new HttpError(
    400,
    'illegal_argument_exception',
    `The ${endpoint} request must be terminated by a newline [\\n]`,
  );
}
