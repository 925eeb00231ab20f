/** A page misses messages while it is suspended, so it also reads when it wakes. */
const WAKE_EVENTS = ['resume', 'visibilitychange'];

/** Tells the tabs on one database when to read it. A message carries no data, so a lost one loses nothing. */
export class News {
  readonly #channel: BroadcastChannel | undefined;
  readonly #onNews: () => void;

  constructor(database: string, onNews: () => void) {
    this.#onNews = onNews;
    if (typeof BroadcastChannel === 'function') {
      this.#channel = new BroadcastChannel(`neartime:${database}`);
      this.#channel.onmessage = onNews;
      // Under Node, as in an application's tests, an open channel would keep the process running.
      (this.#channel as { unref?(): void }).unref?.();
    }
    for (const type of WAKE_EVENTS) globalThis.document?.addEventListener(type, onNews);
  }

  announce(): void {
    this.#channel?.postMessage(0);
  }

  close(): void {
    this.#channel?.close();
    for (const type of WAKE_EVENTS) globalThis.document?.removeEventListener(type, this.#onNews);
  }
}
