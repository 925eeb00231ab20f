import mittModule, { type Emitter } from 'mitt';
import type { Input } from '../input.js';
import type { Notifier } from './notifier.js';
import type { IndexEvents } from './types/events.js';

// mitt's declarations do not describe a callable default export under `moduleResolution: nodenext`.
const mitt = mittModule as unknown as <E extends Record<string, unknown>>() => Emitter<E>;

type Events = IndexEvents<unknown>;
type Type = keyof Events;

const TYPES: readonly Type[] = ['write', 'refresh', 'evict', 'error'];

/** The events of one index. Handlers run from the notifier's queue, and one that throws harms no other. */
export class EventHub {
  readonly #emitter = mitt<Record<Type, unknown>>();
  readonly #notifier: Notifier;

  constructor(notifier: Notifier) {
    this.#notifier = notifier;
  }

  /** Lets a caller skip building an event that nobody would hear. */
  heard(type: Type): boolean {
    const { all } = this.#emitter;
    return all.size > 0 && !!all.get(type)?.length;
  }

  on(typeInput: Input, handlerInput: Input): () => void {
    const type =
      TYPES.find((each) => each === typeInput.value) ?? typeInput.unknown('event', typeInput.string(), TYPES);
    const handler = handlerInput.callback<(event: unknown) => unknown>() ?? handlerInput.expected('a function');
    const guarded = (event: unknown): void => {
      try {
        handler(event);
      } catch (error) {
        if (type === 'error') console.error(error);
        else this.report(error);
      }
    };
    this.#emitter.on(type, guarded);
    return () => this.#emitter.off(type, guarded);
  }

  emit<K extends Type>(type: K, event: Events[K]): void {
    this.#notifier.enqueue(() => this.#emitter.emit(type, event));
  }

  /** A fault with no caller to throw it to. Unheard, it goes to the console rather than nowhere. */
  report(error: unknown): void {
    if (this.heard('error')) this.emit('error', error);
    else console.error(error);
    this.#notifier.drain();
  }
}
