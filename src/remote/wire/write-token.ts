// Two clients that both add 1 to a counter send equal documents, so the content cannot tell whose write the server
// took. The server usually keeps `_source` byte for byte, so each write puts a random token of spaces and tabs after
// the opening brace, followed by the tokens of the writes before it. Parsers ignore them, and whatever parses and
// prints the document again, such as an ingest pipeline, drops them. A token that is missing therefore proves nothing.
import { randomUint32 } from '../../random.js';

const BITS = 32;
const TOKENS_KEPT = 8;
const TOKENS = /^\{\t([ \t]*)/;

let count = 0;

export function newToken(): string {
  // The count keeps tokens apart where there is no `crypto` and an application's tests have fixed `Math.random`.
  const bits = ((randomUint32() + ++count) >>> 0).toString(2).padStart(BITS, '0');
  return bits.replaceAll('0', ' ').replaceAll('1', '\t');
}

/** `tokens` are those of consecutive versions, newest first. */
export function withTokens(json: string, tokens: readonly string[]): string {
  return `{\t${tokens.slice(0, TOKENS_KEPT).join('')}${json.slice(1)}`;
}

export function tokensOf(source: string | undefined): string[] {
  return TOKENS.exec(source ?? '')?.[1].match(new RegExp(`.{${BITS}}`, 'g')) ?? [];
}
