import { NeartimeError } from '../../errors.js';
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

interface ServerDocument {
  readonly id: string;
  /** Frozen. It shares its equal parts with `known`, and is `known` if the two are equal. */
  readonly doc: Data;
  readonly known: Data | undefined;
  readonly version: number;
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

  /** `unique` is not checked: the server is right, and its changes may arrive out of order. */
  read(input: unknown, knownFor: (id: string) => Data | undefined): ServerDocument {
    const { name, writer, mapping } = this.#engine;
    const valid = this.#validate ? this.#validate(input) : input;
    requireRecord(valid, name);
    const id = toId(writer.ids.read(valid), name, 'invalid_document', writer.ids.path);
    const known = knownFor(id);
    const doc = copyAndFreeze(valid, known, name, id);
    const row = { id, doc, known, version: this.versionOf(doc), order: 0 };
    mapping.check(row, name);
    return row;
  }

  /** `NaN` if the document has none, or if the `version` function throws, as it may on a document that lacks one. */
  versionOf(doc: Data): number {
    try {
      return toVersion(this.#readVersion?.(doc));
    } catch {
      return NaN;
    }
  }

  /** The error for a document that has no version. */
  missingVersion(id: string): NeartimeError {
    const message = "the server's document has no version (a number or a date); check the version option";
    return new NeartimeError('invalid_document', message, { index: this.#engine.name, id });
  }

  /** A document without a version counts by its time of arrival. All may lack one, so only the first is reported. */
  noteVersion(id: string, version: number): void {
    if (!this.#readVersion || !Number.isNaN(version) || this.#reportedVersion) return;
    this.#reportedVersion = true;
    this.#engine.events.report(this.missingVersion(id));
  }
}
