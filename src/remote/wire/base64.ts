// React Native and Jest's jsdom each lack some of btoa, atob, TextEncoder and TextDecoder, so none of them is used.

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** The UTF-8 bytes of a text. Throws if it has half of a surrogate pair. */
export function utf8Bytes(text: string): number[] {
  const units = encodeURIComponent(text).match(/%..|./g) ?? [];
  return units.map((unit) => (unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0)));
}

export function toBase64(text: string): string {
  const bits = utf8Bytes(text).map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const digits = bits.replace(/.{1,6}/g, (group) => DIGITS[parseInt(group.padEnd(6, '0'), 2)]);
  return digits.padEnd(Math.ceil(digits.length / 4) * 4, '=');
}

/** Takes digits without padding. Throws if they are not the base64 of a UTF-8 text. */
export function fromBase64(digits: string): string {
  if (/[^A-Za-z\d+/]/.test(digits)) throw new URIError('not base64');
  const bits = digits.replace(/./g, (digit) => DIGITS.indexOf(digit).toString(2).padStart(6, '0'));
  const escapes = (bits.match(/.{8}/g) ?? []).map((byte) => `%${parseInt(byte, 2).toString(16).padStart(2, '0')}`);
  return decodeURIComponent(escapes.join(''));
}
