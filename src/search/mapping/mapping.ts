import { describe, NeartimeError } from '../../errors.js';
import { type Input, NO_OPTIONS } from '../../input.js';
import { isRecord, listOf } from '../../values.js';
import { MissingFeatureError } from '../feature-set.js';
import type { FeatureSet } from '../feature.js';
import type { Row } from '../view.js';
import { type Declaration, readDeclarations } from './declarations.js';
import { exactTerm, Field } from './field.js';
import { textOf } from './field-types.js';
import { withMetadata } from './metadata-fields.js';
import { scopeOf } from './nested-row.js';
import { checkPath, type PathOptions, pathReader } from './path.js';

/** Requests may name any number of unmapped fields; past this many the remembered ones are forgotten. */
const UNMAPPED_KEPT = 1000;

/** The fields of one index: those that its mappings declare, and any other on demand. */
export class Mapping {
  /** What the mappings declare, by path. */
  readonly declared: ReadonlyMap<string, Declaration>;
  /** The mapped fields that can be searched, by path, with multi-fields and those inside `nested` ones. */
  readonly fields = new Map<string, Field>();
  /** `false` if the mappings say that undeclared fields are not indexed. Field patterns then leave those out. */
  readonly dynamic: boolean;
  readonly id = new Field({ type: 'keyword', raw: (row) => row.id, convert: textOf });
  /** Set if a field needs a feature that the store lacks. A local index refuses that; a remote one asks its server. */
  missingFeature: MissingFeatureError | undefined;
  /** Set if its rows come from several indices, as in a search through the REST API. */
  declare readonly indexOf?: (row: Row) => string;
  /** Why a field, and all below it, cannot be searched. */
  readonly #refusals = new Map<string, string>();
  readonly #index: string | undefined;
  readonly #unmapped = new Map<string, Field>();
  /** Fields whose values a write must fit. */
  readonly #checked: [path: string, type: string, read: Field['raw'], field: Field][] = [];
  /** For each `copy_to` target, the fields copied into it. */
  readonly #copies = new Map<string, Declaration[]>();

  /** `settings` is the index option of that name, in which analysers are defined. */
  constructor(
    mappings: Input,
    readonly features: FeatureSet,
    readonly settings: Input = NO_OPTIONS,
  ) {
    this.declared = readDeclarations(mappings);
    this.dynamic = ![false, 'false', 'strict'].includes(mappings.at('dynamic').value as string);
    this.#index = mappings.index;
    for (const from of this.declared.values()) {
      for (const target of from.copyTo) this.#copies.set(target, [...(this.#copies.get(target) ?? []), from]);
    }
    for (const declaration of this.declared.values()) if (declaration.type !== 'object') this.#declare(declaration);
  }

  /** The field of that name, for a query, sort or aggregation on its values. `at` is where the request names it. */
  field(name: string, at: Input): Field {
    const field = this.anyField(name, at);
    if (field.type !== 'opaque') return field;
    return at.fail(`"${name}" is a ${this.declared.get(name)!.type} field, which cannot be used here`);
  }

  /** The same, but it may be opaque, as for `exists`. */
  anyField(name: string, at: Input): Field {
    const known = this.fields.get(name) ?? (name === '_id' ? this.id : this.#unmapped.get(name));
    if (known) return known;
    if (!name) at.fail('expected a field name');
    checkPath(name, at);
    for (const [path, reason] of this.#refusals) {
      if (`${name}.`.startsWith(`${path}.`)) {
        at.fail(`field "${name}" cannot be searched locally (${reason}); change its mapping`);
      }
    }
    const orParent = name.endsWith('.keyword');
    const convert = orParent ? (value: unknown) => exactTerm(value) : exactTerm;
    const raw = withMetadata(name, this.reader(name, { orParent }), this, this.#index);
    const readBelow = (): Field['raw'] => this.reader(name, { orLonger: true });
    const field = new Field({ type: 'unmapped', path: name, raw, readBelow, convert });
    if (this.#unmapped.size >= UNMAPPED_KEPT) this.#unmapped.clear();
    this.#unmapped.set(name, field);
    return field;
  }

  /** Whether a path leads into the documents of another index. */
  isLookedUp(_path: string): boolean {
    return false;
  }

  /** The innermost mapped `nested` path that a path is or lies in, or `''`. */
  scopeAt(path: string): string {
    while (path && this.declared.get(path)?.type !== 'nested') path = path.slice(0, Math.max(0, path.lastIndexOf('.')));
    return path;
  }

  /** Reads a path from a row's document, with what is copied to it. */
  sourceReader(path: string, options?: PathOptions, copies = this.#copies.get(path)): Field['raw'] {
    const own = pathReader(path, options);
    if (!copies) return (row) => own(row.doc);
    const readers = [own, ...copies.map((from) => pathReader(from.path, { ...options, nullValue: null }))];
    return (row) => readers.flatMap((read) => listOf(read(row.doc)));
  }

  /** The same, as it is indexed: a path inside a `nested` field has values only in the rows of that field's objects. */
  reader(path: string, options?: PathOptions): Field['raw'] {
    const read = this.sourceReader(path, options);
    const scopes = [this.scopeAt(path)];
    if (!scopes[0]) return read;
    for (let nested; (nested = this.declared.get(scopes.at(-1)!)); scopes.push(nested.scope)) {
      if (nested.mapping.at('include_in_root').value === true) scopes.unshift('');
      if (nested.mapping.at('include_in_parent').value !== true) break;
    }
    return (row) => (scopes.includes(scopeOf(row)) ? read(row) : undefined);
  }

  /** Refuses a document that the server would refuse for a value that does not fit its mapped type. */
  check(row: Row, index: string): void {
    if (!this.#checked.length) return;
    for (const [path, type, read, field] of this.#checked) {
      for (const value of listOf(read(row))) {
        const fits = field.type === 'text' || field.type === 'keyword' || (value === '' && field.type === 'number');
        if (fits ? !isRecord(value) : field.convert(value) !== undefined) continue;
        const message = `${describe(value)} does not fit the mapped type ${type}; change the value or the mapping`;
        throw new NeartimeError('invalid_document', message, { index, id: row.id, path });
      }
    }
  }

  #declare({ path, source, type, mapping, scope, fault }: Declaration): void {
    if (this.#refusals.has(scope)) return void this.#refusals.set(path, this.#refusals.get(scope)!);
    try {
      const kindOf = this.features.find('fieldTypes', type, mapping.at('type'));
      if (!kindOf || fault) return void this.#refusals.set(path, fault ?? `its type is ${type}`);
      if (type === 'nested') return;
      const options = { nullValue: mapping.at('null_value').value };
      const raw = this.reader(source, options);
      const kind = kindOf(mapping, this.features, this);
      const field = new Field({ ...kind, path, raw });
      // Released programs may write anything into a `nested` field, so neither it nor what it copies out is checked.
      if (!mapping.at('ignore_malformed').boolean() && !kind.lenient && !scope) {
        const copies = this.#copies.get(source)?.filter((from) => !from.scope);
        this.#checked.push([source, type, this.sourceReader(source, options, copies), field]);
      }
      this.fields.set(path, field);
      for (const [name, subfield] of Object.entries(kind.subfields ?? {})) {
        this.fields.set(`${path}.${name}`, new Field({ ...subfield, path: `${path}.${name}`, raw }));
      }
    } catch (error) {
      if (error instanceof MissingFeatureError) this.missingFeature ??= error;
      // An analyser or format that only the server has must not stop the rest of a pasted mapping from working.
      this.#refusals.set(path, (error as Error).message);
    }
  }
}
