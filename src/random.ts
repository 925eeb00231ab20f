/** 32 random bits. React Native has no `crypto`, and these only keep ids apart: they guard no secret. */
export function randomUint32(): number {
  return globalThis.crypto?.getRandomValues?.(new Uint32Array(1))[0] ?? Math.floor(Math.random() * 2 ** 32);
}
