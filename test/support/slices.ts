import { vi } from 'vitest';

/** Makes the real clock jump at each reading, so that every slice of background work ends after one step. */
export function makeSlicesShort() {
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => (now += 20));
}

/** Gives background work about one turn. */
export const nextSlice = () => new Promise<void>((resolve) => setImmediate(resolve));
