import { describe, NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import { pathReader } from '../../search/mapping/path.js';
import type { Engine } from '../../store/engine.js';
import { copyAndFreeze, requireRecord } from '../../store/writes/copy-and-freeze.js';
import { toId } from '../../store/writes/ids.js';
import { type Validate, validatorOf } from '../../store/writes/schema.js';
import type { Data } from '../../values.js';

/** A version as a number, or `NaN` if there is none, so that every comparison with it is false. */
export function toVersion(value: unknown): number {
  if (typeof value === 'string') return /^-?[\d.]+$/.test(value) ? +value : Date.parse(value);
  return value == null ? NaN : Number(value);
}

/** Checks what the server gives as a document, and reads its id and version. */
export class ServerDocuments {
  readonly #engine: Engine;
  readonly #validate: Validate | undefined;
  readonly #readVersion: ((doc: Data) => unknown) | undefined;
  #reportedVersion = false;

  constructor(engine: Engine, options: Input) {
    const version = options.at('version');
    this.#engine = engine;
    this.#validate = validatorOf(options.at('schema'));
    this.#readVersion =
      typeof version.value === 'string' ? pathReader(version.value) : version.callback();
  }

  /**
   * The id and the frozen document, which shares its equal parts with the one that is `known` for that id. `unique`
   * is not checked: the server is right, and its changes may arrive out of order.
   */
  read(input: unknown, knownFor: (id: string) => Data | undefined): { id: string; doc: Data; known?: Data } {
    const { name, writer, mapping } = this.#engine;
    const valid = this.#validate ? this.#validate(input) : input;
    requireRecord(valid, name);
    const id = toId(writer.ids.read(valid), name, 'invalid_document', writer.ids.path);
    const known = knownFor(id);
    const row = { id, doc: copyAndFreeze(valid, known, name, id), order: 0, known };
    mapping.check(row, name);
    return row;
  }

  /** A document without a version counts by its time of arrival. Only the first is reported, as all may lack one. */
  versionOf(id: string, doc: Data): number {
    if (!this.#readVersion) return NaN;
    let value: unknown;
    let cause: unknown;
    try {
      const version = toVersion((value = this.#readVersion(doc)));
      if (!Number.isNaN(version)) return version;
    } catch (error) {
      cause = error;
    }
    if (!this.#reportedVersion) {
      this.#reportedVersion = true;
      const message = `expected a version (a number or a date) in the server's document, got ${describe(value)}`;
      const { name: index, events } = this.#engine;
      events.report(new NeartimeError('invalid_document', message, { index, id, cause }));
    }
    return NaN;
  }
}
