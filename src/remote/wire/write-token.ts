// Two clients that both add 1 to a counter send equal documents, so after a lost reply the content cannot tell whose
// write the server took. The server keeps `_source` byte for byte, so each write carries random white space after
// its opening brace. No parser sees it, and a raw tab cannot occur inside a JSON string.

const BITS = 32;
const SOURCE_WITH_TOKEN = new RegExp(`"_source":\\{(\\t[ \\t]{${BITS}})`, 'g');

export function newToken(): string {
  // Not `Math.random`, which an application's tests may fix or seed.
  const bits = crypto.getRandomValues(new Uint32Array(1))[0].toString(2).padStart(BITS, '0');
  return `\t${bits.replaceAll('0', ' ').replaceAll('1', '\t')}`;
}

export function withToken(json: string, token: string): string {
  return `{${token}${json.slice(1)}`;
}

/** The text of a reply, with each mark copied to a `_mark` key beside its `_source`. */
export function exposeTokens(text: string): string {
  return text.replace(SOURCE_WITH_TOKEN, (_, token: string) => `"_token":${JSON.stringify(token)},"_source":{`);
}
