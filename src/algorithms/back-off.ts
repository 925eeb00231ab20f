const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 5000;

/**
 * The milliseconds to pause before retry number `retry`, counted from 0. It doubles up to `longest`, and jitter keeps
 * clients from coming back all at once.
 */
export function backOff(retry: number, longest = LONGEST_PAUSE): number {
  return Math.ceil(Math.min(FIRST_PAUSE * 2 ** retry, longest) * (0.5 + Math.random() / 2));
}
