import { describe, NeartimeError } from '../../errors.js';
import { MAX_CLAUSES } from '../../limits.js';
import type { Input } from '../../input.js';
import { isRecord, listOf } from '../../values.js';
import { MissingFeatureError } from '../feature-set.js';
import type { FeatureSet } from '../feature.js';
import type { Row } from '../view.js';
import { exactTerm, Field } from './field.js';
import { textOf } from './field-types.js';
import { checkPath, pathReader } from './path.js';

/** Requests may name any number of unmapped fields; past this many the remembered ones are forgotten. */
const UNMAPPED_KEPT = 1000;
const MAX_FIELDS = 4 * MAX_CLAUSES;

/** The fields of one index: those that its mappings declare, and any other on demand. */
export class Mapping {
  /** A string says why the field, and all below it, cannot be queried. */
  readonly #mapped = new Map<string, Field | string>();
  readonly #unmapped = new Map<string, Field>();
  /** Fields whose values a write must fit. */
  readonly #checked: [path: string, type: string, field: Field][] = [];
  /** For each `copy_to` target, the paths copied into it. */
  readonly #copies = new Map<string, string[]>();
  readonly id = new Field({ type: 'keyword', raw: (row) => row.id, convert: textOf });

  /** Set if a field needs a feature that the store lacks. A local index refuses that; a remote one asks its server. */
  missingFeature: MissingFeatureError | undefined;

  constructor(
    mappings: Input,
    readonly features: FeatureSet,
  ) {
    this.#mapped.set('_id', this.id);
    // A server's mapping has more at the top, such as `dynamic` and `_meta`, but then it has `properties` too.
    if (mappings.given && !mappings.at('properties').given) {
      mappings.keys(['properties', 'dynamic', 'dynamic_templates', '_meta']);
    }
    const declared: [path: string, source: string, mapping: Input][] = [];
    const visit = (fields: Input, prefix: string, parent?: string): void => {
      for (const name of fields.keys()) {
        const mapping = fields.at(name);
        const path = checkPath(prefix + name, mapping);
        mapping.keys();
        if (declared.push([path, parent ?? path, mapping]) > MAX_FIELDS) mappings.exceeds(MAX_FIELDS, 'fields');
        for (const target of mapping.at('copy_to').limitedItems()) {
          this.#copies.set(target.string(), [...(this.#copies.get(target.string()) ?? []), path]);
        }
        if (mapping.at('type').value === 'nested') continue;
        visit(mapping.at('properties'), `${path}.`);
        visit(mapping.at('fields'), `${path}.`, parent ?? path);
      }
    };
    visit(mappings.at('properties'), '');
    for (const [path, source, mapping] of declared) this.#declare(path, source, mapping);
  }

  /** The field of that name. `at` is where the request names it. */
  field(name: string, at: Input): Field {
    const known = this.#mapped.get(name) ?? this.#unmapped.get(name);
    if (typeof known === 'object') return known;
    if (!name) at.fail('expected a field name');
    checkPath(name, at);
    for (const [path, reason] of this.#mapped) {
      if (typeof reason === 'string' && `${name}.`.startsWith(`${path}.`)) {
        at.fail(`field "${name}" cannot be searched locally (${reason}); change its mapping`);
      }
    }
    const keyword = name.endsWith('.keyword');
    const convert = keyword ? (value: unknown) => exactTerm(value) : exactTerm;
    const field = new Field({ type: 'unmapped', raw: this.#reader(name, keyword), convert });
    if (this.#unmapped.size >= UNMAPPED_KEPT) this.#unmapped.clear();
    this.#unmapped.set(name, field);
    return field;
  }

  /** Refuses a document that the server would refuse for a value that does not fit its mapped type. */
  check(row: Row, index: string): void {
    if (!this.#checked.length) return;
    for (const [path, type, field] of this.#checked) {
      for (const value of listOf(field.raw(row))) {
        const fits = field.type === 'text' || field.type === 'keyword' || (value === '' && field.type === 'number');
        if (fits ? !isRecord(value) : field.convert(value) !== undefined) continue;
        const message = `${describe(value)} does not fit the mapped type ${type}; change the value or the mapping`;
        throw new NeartimeError('invalid_document', message, { index, id: row.id, path });
      }
    }
  }

  #reader(path: string, orParent: boolean, nullValue?: unknown): Field['raw'] {
    const own = pathReader(path, orParent, nullValue);
    const copied = this.#copies.get(path)?.map((source) => pathReader(source));
    if (!copied) return (row) => own(row.doc);
    return (row) => [own, ...copied].flatMap((read) => listOf(read(row.doc)));
  }

  #declare(path: string, source: string, mapping: Input): void {
    const type = mapping.at('type').given ? mapping.at('type').string() : 'object';
    if (type === 'object') return;
    try {
      const kindOf = this.features.find('fieldTypes', type, mapping.at('type'));
      if (!kindOf) return void this.#mapped.set(path, `its type is ${type}`);
      const raw = this.#reader(source, false, mapping.at('null_value').value ?? undefined);
      const field = new Field({ ...kindOf(mapping, this.features), raw });
      this.#mapped.set(path, field);
      if (!mapping.at('ignore_malformed').boolean()) this.#checked.push([source, type, field]);
    } catch (error) {
      if (error instanceof MissingFeatureError) this.missingFeature ??= error;
      // An analyser or format that only the server has must not stop the rest of a pasted mapping from working.
      this.#mapped.set(path, (error as Error).message);
    }
  }
}
