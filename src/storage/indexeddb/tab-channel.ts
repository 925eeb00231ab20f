/** Tells the tabs on one database when to read it. A message carries no data, so a lost one loses nothing. */
export class TabChannel {
  readonly #name: string;
  readonly #onChange: () => void;
  readonly #listeners: [target: EventTarget | undefined, type: string, listener: (event: Event) => void][];
  #channel: BroadcastChannel | undefined;

  constructor(database: string, onChange: () => void) {
    this.#name = `neartime:${database}`;
    this.#onChange = onChange;
    const { document } = globalThis;
    const window = document?.defaultView ?? undefined;
    this.#listeners = [
      // A page misses messages while it is suspended, so it reads when it wakes.
      [document, 'resume', onChange],
      [document, 'visibilitychange', () => document.hidden || onChange()],
      // A message to a page in the back/forward cache would evict it. A page that is closing keeps its channel, as
      // it may go on saving for a moment, and Chromium drops what such a page posts on a new one.
      [window, 'pagehide', (event) => (event as PageTransitionEvent).persisted && this.#stopListening()],
      [window, 'pageshow', () => (this.#listen(), onChange())],
    ];
    for (const [target, type, listener] of this.#listeners) target?.addEventListener?.(type, listener);
    this.#listen();
  }

  /** It also works while a page enters the back/forward cache, when it often saves its last writes. */
  announce(): void {
    const channel = this.#channel ?? this.#createChannel();
    channel?.postMessage(0);
    if (channel !== this.#channel) channel?.close();
  }

  close(): void {
    this.#stopListening();
    for (const [target, type, listener] of this.#listeners) target?.removeEventListener?.(type, listener);
  }

  #createChannel(): BroadcastChannel | undefined {
    return typeof BroadcastChannel === 'function' ? new BroadcastChannel(this.#name) : undefined;
  }

  #listen(): void {
    const channel = (this.#channel ??= this.#createChannel());
    if (!channel) return;
    channel.onmessage = this.#onChange;
    // Under Node, as in an application's tests, an open channel would keep the process running.
    (channel as { unref?(): void }).unref?.();
  }

  #stopListening(): void {
    this.#channel?.close();
    this.#channel = undefined;
  }
}
