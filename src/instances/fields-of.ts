import { type Data, isRecord } from '../values.js';
import { warnOnce } from '../warn-once.js';

interface ClassShape {
  readonly getters: ReadonlySet<string>;
  readonly hasPrivateFields: boolean;
}

/** How a class's source uses private fields: as written, or as TypeScript, Babel and esbuild compile them. */
const PRIVATE_FIELD = /this\.#|[{;}]\s*#\w+\s*[=;}]|\.set\(this,|PrivateField|__privateAdd/;

const shapes = new WeakMap<object, ClassShape>();

/** What `read` returns, or `undefined` if it throws. */
export function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function gettersOf(holder: object): string[] {
  return Object.getOwnPropertyNames(holder).filter((name) => Object.getOwnPropertyDescriptor(holder, name)!.get);
}

function shapeOf(prototype: object | null): ClassShape {
  if (!prototype || !Object.getPrototypeOf(prototype)) return { getters: new Set(), hasPrivateFields: false };
  if (!shapes.has(prototype)) {
    const parent = shapeOf(Object.getPrototypeOf(prototype));
    shapes.set(prototype, {
      getters: new Set([...gettersOf(prototype), ...parent.getters]),
      hasPrivateFields: parent.hasPrivateFields || PRIVATE_FIELD.test(String(prototype.constructor)),
    });
  }
  return shapes.get(prototype)!;
}

/** Enough of a value to tell whether two reads agree, without following cycles. */
function outline(value: unknown): string {
  const parts = Object(value) === value ? [true, ...Object.values(value as object)] : [value];
  return parts.map((part) => (Object(part) === part ? typeof part : String(part))).join();
}

/** Whether the own fields are a library's machinery around the data, as in an Immutable.js map or an ORM's model. */
function isWrapper(instance: Data, json: Data): boolean {
  const values = Object.values(instance);
  if (values.some((value) => typeof value === 'function')) return true;
  if (!Object.keys(instance).some((key) => /^[_$]/.test(key))) return false;
  const moved = Object.keys(json).filter((key) => !Object.hasOwn(instance, key));
  return Symbol.iterator in instance || values.some((value) => isRecord(value) && moved.some((key) => key in value));
}

/**
 * The data of a class instance: its own fields, and what its `toJSON` or its getters take from private state. That
 * is the instance itself if its own fields are all there is, and `undefined` if all of its data is out of reach.
 */
export function fieldsOf(instance: Data): Data | undefined {
  const prototype = Object.getPrototypeOf(instance);
  const { getters, hasPrivateFields } = shapeOf(prototype);
  const keys = Object.keys(instance);
  const ownGetters = Object.getOwnPropertyNames(instance).length > keys.length ? gettersOf(instance) : [];
  const hasToJson = typeof instance.toJSON === 'function';
  if (!getters.size && !ownGetters.length && !hasToJson && !hasPrivateFields) return instance;

  const fields = Object.fromEntries(Object.entries(instance));
  // What this copy cannot compute from the own fields comes from private state. The rest is derived, and left out.
  const copy: Data = Object.setPrototypeOf({ ...fields }, prototype);
  const privately = (read: (from: Data) => unknown): unknown => {
    const [value, derived, again] = [instance, copy, instance].map((from) => attempt(() => read(from)));
    // A getter that reads the clock disagrees with the copy, but also with itself.
    return derived === undefined || (outline(value) !== outline(derived) && outline(value) === outline(again))
      ? value
      : undefined;
  };

  const toJson = (from: Data): unknown => (from.toJSON as () => unknown)();
  const json = hasToJson && attempt(() => toJson(instance));
  if (json && typeof json === 'object') {
    if (isWrapper(instance, json as Data)) return json as Data;
    if (privately(toJson)) return isRecord(json) ? { ...fields, ...json } : (json as Data);
  }
  // An own getter that shadows one of the class is a cached computation, as in MobX.
  const names = [...getters, ...ownGetters].filter((name) => getters.has(name) !== Object.hasOwn(instance, name));
  const hidden = names
    .map((name) => [name, privately((from) => from[name])] as const)
    .filter(([, value]) => value !== undefined && typeof value !== 'function');
  if (hidden.length) return { ...fields, ...Object.fromEntries(hidden) };
  if (!hasPrivateFields || names.length || json) return instance;
  if (!keys.length) return undefined;
  warnOnce(`the private fields of ${instance.constructor.name} are not stored; give it getters or a toJSON method`);
  return instance;
}
