import { type Data, isRecord } from '../../values.js';
import { HttpError, mapperParsing } from '../http/http-error.js';
import { own } from '../http/parameters.js';
import { dynamicField } from './dynamic-field.js';
import { type Definition, isObject, mergeDefinitions, METADATA_FIELDS, tidy, typeOf } from './mapping-definition.js';

/** The fields that one document adds, as they are found. */
class Additions {
  readonly #root: Definition;
  /** By the path of an object, its new fields. */
  readonly #byParent = new Map<string, Map<string, Definition>>();

  constructor(root: Definition) {
    this.#root = root;
  }

  get empty(): boolean {
    return !this.#byParent.size;
  }

  /** `prefix` is the object's path and a dot. `dynamic` is what its parents say about new fields. */
  visitObject(object: Definition, value: Data, prefix: string, dynamic: unknown): void {
    for (const key of Object.keys(value)) {
      const [name, ...rest] = key.split('.');
      if (!name || rest.includes('')) throw mapperParsing(`the field name [${key}] is empty or has an empty part`);
      const field = own(object.properties, name);
      if (rest.length && field && !isObject(field)) {
        throw mapperParsing(`cannot add the field [${prefix}${key}], since [${name}] is mapped as [${field.type}]`);
      }
      const member = rest.length ? { [rest.join('.')]: value[key] } : value[key];
      this.#visit(object, prefix, name, member, object.dynamic ?? dynamic);
    }
  }

  /** The definition with the new fields in it. */
  appliedTo(definition: Definition, prefix = ''): Definition {
    const fields = [...Object.entries(definition.properties ?? {}), ...(this.#byParent.get(prefix) ?? [])];
    if (!fields.length) return definition;
    const properties = fields.map(([name, field]) => [name, tidy(this.appliedTo(field, `${prefix}${name}.`))]);
    return { ...definition, properties: Object.fromEntries(properties) };
  }

  #visit(parent: Definition, prefix: string, name: string, value: unknown, dynamic: unknown): void {
    const path = prefix + name;
    let field = own(parent.properties, name);
    // The server refuses a null only in the very object that is strict.
    if (!field && (value === null ? parent.dynamic : dynamic) === 'strict') {
      const place = prefix.slice(0, -1) || '_doc';
      const reason = `mapping set to strict, dynamic introduction of [${name}] within [${place}] is not allowed`;
      throw new HttpError(400, 'strict_dynamic_mapping_exception', reason);
    }
    if (value === null || (field ? String(field.enabled) : dynamic) === 'false') return;
    if (Array.isArray(value)) return value.forEach((item) => this.#visit(parent, prefix, name, item, dynamic));
    field ??= this.#add(prefix, name, value);
    if (field.type === 'text' && isRecord(value)) throw mapperParsing(`the text field [${path}] cannot hold an object`);
    // The engine checks all other values.
    if (!isObject(field)) return;
    if (isRecord(value)) return this.visitObject(field, value, `${path}.`, dynamic);
    throw mapperParsing(`object mapping for [${path}] tried to parse field [${name}] as object, but found a value`);
  }

  #add(prefix: string, name: string, value: unknown): Definition {
    const siblings = this.#byParent.get(prefix) ?? new Map<string, Definition>();
    const earlier = siblings.get(name);
    const field = dynamicField(this.#root, prefix + name, value);
    // The server maps each value of a new field on its own, so that even [1, 2.5] is a conflict.
    if (earlier && typeOf(earlier) === typeOf(field)) return earlier;
    this.#byParent.set(prefix, siblings.set(name, earlier ? mergeDefinitions(earlier, field, prefix + name) : field));
    return field;
  }
}

/**
 * The mapping once it has the fields of `source`, which comes from `parseKeepingNumbers`. It is the same object if
 * none is new. Throws for a document whose shape the server would refuse.
 */
export function withFieldsOf(root: Definition, source: Data): Definition {
  const reserved = METADATA_FIELDS.find((name) => Object.hasOwn(source, name));
  if (reserved) throw mapperParsing(`Field [${reserved}] is a metadata field and cannot be added inside a document`);
  const additions = new Additions(root);
  additions.visitObject(root, source, '', 'true');
  return additions.empty ? root : additions.appliedTo(root);
}
