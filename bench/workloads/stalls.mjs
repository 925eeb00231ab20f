// How long the event loop is kept waiting.
import { now } from './meter.mjs';

/** Runs `task`, and returns the longest time in ms between two turns of the event loop meanwhile. */
export async function longestStall(task) {
  let longest = 0;
  let last = now();
  const note = () => {
    longest = Math.max(longest, now() - last);
    last = now();
  };
  let next = setImmediate(function turn() {
    note();
    next = setImmediate(turn);
  });
  await task();
  note();
  clearImmediate(next);
  return longest;
}

/** Calls `write` `rate` times a second for `ms`, as messages from a socket would. Resolves to the rate it reached. */
export function feedInRealTime(write, rate, ms) {
  const start = now();
  let written = 0;
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      const elapsed = now() - start;
      const due = Math.min((elapsed * rate) / 1000, written + rate / 50);
      for (; written < due; written++) write();
      if (elapsed < ms) return;
      clearInterval(timer);
      resolve((written * 1000) / elapsed);
    }, 5);
  });
}
