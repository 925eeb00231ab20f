/** The milliseconds that one bucket covers. */
export const BUCKET_MS = 100;
/** How many buckets the history keeps. */
export const BUCKETS = 100;

/** What happened to an index in one stretch of time. `unrefreshed` and `waiters` are the highest counts seen. */
export interface ActivityBucket {
  /** Its start, in units of `BUCKET_MS`. */
  readonly number: number;
  writes: number;
  unrefreshed: number;
  waiters: number;
  refreshes: number;
}

/** The recent activity of an index. Its size is fixed, however often the index refreshes. */
export class ActivityHistory {
  /** Oldest first. A stretch without a sample has none. */
  readonly buckets: ActivityBucket[] = [];
  #writes: number | undefined;

  /** Takes a sample, and returns the bucket that it fell into. `writes` is a running total. */
  record(now: number, writes: number, unrefreshed: number, waiters: number): ActivityBucket {
    const { buckets } = this;
    const number = Math.floor(now / BUCKET_MS);
    let bucket = buckets.at(-1);
    if (bucket?.number !== number) {
      buckets.push((bucket = { number, writes: 0, unrefreshed: 0, waiters: 0, refreshes: 0 }));
      while (buckets[0].number <= number - BUCKETS) buckets.shift();
    }
    bucket.writes += writes - (this.#writes ?? writes);
    bucket.unrefreshed = Math.max(bucket.unrefreshed, unrefreshed);
    bucket.waiters = Math.max(bucket.waiters, waiters);
    this.#writes = writes;
    return bucket;
  }

  /** Over the two seconds before the last sample's bucket, which is still filling. */
  get writesPerSecond(): number {
    const last = this.buckets.at(-1)?.number ?? 0;
    const recent = this.buckets.filter(({ number }) => number < last && number >= last - 2000 / BUCKET_MS);
    return recent.reduce((sum, { writes }) => sum + writes, 0) / 2;
  }
}
