import { pause } from '../store/ticks/pause.js';

/** Work is counted in bytes of JSON to read or write. This much takes a few milliseconds. */
const SLICE_WORK = 256 * 1024;
/** Looking up and replacing the entry of one id counts as this many bytes. */
export const ENTRY_WORK = 64;
/** A job of at most this much work is done at once, so that a small index never waits for a pause. */
export const SMALL_JOB_WORK = 4 * SLICE_WORK;

/** Work that yields at the end of each slice. */
export type Slices<R = void> = Generator<void, R, void>;

/** Says where slices end. It counts work rather than time, so a job is cut alike on every machine and clock. */
export class Slicer {
  #left: number;

  constructor(firstSliceWork = SLICE_WORK) {
    this.#left = firstSliceWork;
  }

  /** Counts work, and returns true if it is time to yield. */
  spend(work: number): boolean {
    if ((this.#left -= work) > 0) return false;
    this.#left = SLICE_WORK;
    return true;
  }

  /** Visits every item of every list, counting each visit as the work for one id. */
  *forEach<T>(lists: readonly Iterable<T>[], visit: (item: T) => unknown): Slices {
    for (const list of lists) {
      for (const item of list) {
        visit(item);
        if (this.spend(ENTRY_WORK)) yield;
      }
    }
  }
}

/** Lets the event loop turn between the slices. The first one runs during the call. */
export async function runInSlices<R>(slices: Slices<R>): Promise<R> {
  for (;;) {
    const step = slices.next();
    if (step.done) return step.value;
    await pause();
  }
}
