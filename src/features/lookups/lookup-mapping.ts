import { NeartimeError } from '../../errors.js';
import type { Input } from '../../input.js';
import { Field } from '../../search/mapping/field.js';
import { Mapping } from '../../search/mapping/mapping.js';
import type { PathOptions } from '../../search/mapping/path.js';
import type { Row } from '../../search/view.js';
import type { Engine } from '../../store/engine.js';
import type { StoredRow } from '../../store/searchable/stored-row.js';
import { listOf } from '../../values.js';
import type { JoinedRow } from './joined-row.js';
import type { Link } from './link.js';

/** Each is compared at every change of its target, for as long as the index is open. */
const MAX_LOOKED_UP_FIELDS = 1000;

/** What the mapping needs of its join. */
interface Links {
  readonly links: readonly Link[];
  /** Links the lookups whose indices have been created meanwhile. */
  resolve(): void;
  /** Called before a request reads one more field of a link's target. */
  use(link: Link, key: string, read: Field['raw']): void;
}

/** Reads a field of the target from the rows that a joined row has for one lookup. */
function throughTargets(raw: Field['raw'], lookup: number): Field['raw'] {
  return (row) => {
    // The objects of a `nested` field are rows too, and have no lookups.
    const targets = (row as Partial<JoinedRow>).targets?.[lookup];
    if (!Array.isArray(targets)) return targets && raw(targets as StoredRow);
    const values: unknown[] = [];
    for (const target of targets) for (const value of listOf(raw(target))) values.push(value);
    return values.length > 1 || Array.isArray(values[0]) ? values : values[0];
  };
}

const isUnder = (path: string, name: string): boolean =>
  path.startsWith(name) && (path.length === name.length || path[name.length] === '.');

/** An index's own fields, and under each lookup's name the fields of its target. */
export class LookupMapping extends Mapping {
  readonly #join: Links;
  readonly #lookedUp = new Map<string, Field>();

  constructor({ options, shared }: Engine, join: Links) {
    super(options.at('mappings'), shared.features, options.at('settings'));
    this.#join = join;
    for (const { options: { name, input } } of join.links) {
      const hidden = [...this.declared.keys()].find((path) => isUnder(path, name));
      if (hidden) input.fail(`the name hides the mapped field "${hidden}"; give the lookup another name`);
    }
  }

  override field(name: string, at: Input): Field {
    const [link, path] = this.#split(name);
    // The target refuses the fields that it has no values for.
    link?.target?.mapping.field(path, at);
    return super.field(name, at);
  }

  override anyField(name: string, at: Input): Field {
    const [link, path] = this.#split(name);
    if (!link) return super.anyField(name, at);
    let field = this.#lookedUp.get(name);
    if (field) return field;
    if (this.#lookedUp.size >= MAX_LOOKED_UP_FIELDS) at.exceeds(MAX_LOOKED_UP_FIELDS, 'looked-up fields in one index');
    const { mapping } = link.target ?? at.fail('a looked-up field can be used only in a request');
    if (mapping instanceof LookupMapping && mapping.#split(path)[0]) {
      at.fail(`lookups go one level deep, and "${path}" is itself under a lookup`);
    }
    const source = mapping.anyField(path, at);
    this.#join.use(link, path, source.raw);
    field = new Field({ ...source, path: name, raw: throughTargets(source.raw, this.#join.links.indexOf(link)) });
    this.#lookedUp.set(name, field);
    return field;
  }

  override isLookedUp(path: string): boolean {
    return this.#split(path)[0] !== undefined;
  }

  /** For features that read a field's values in their own way, as `geo` does. */
  override reader(name: string, options?: PathOptions): Field['raw'] {
    // The base class reads its own fields while it is being made, before this one has its join.
    const [link, path] = #join in (this as object) ? this.#split(name) : [];
    if (!link) return super.reader(name, options);
    const { mapping } = link.target!;
    const read = mapping.reader(mapping.declared.get(path!)?.source ?? path!, options);
    this.#join.use(link, `${path} ${JSON.stringify(options)}`, read);
    return throughTargets(read, this.#join.links.indexOf(link));
  }

  override check(row: Row, index: string): void {
    this.#join.resolve();
    for (const key in row.doc) {
      if (row.doc[key] === undefined || !this.#join.links.some(({ options }) => isUnder(key, options.name))) continue;
      const message = 'a lookup of this name would hide the field; rename one of the two';
      throw new NeartimeError('invalid_document', message, { index, id: row.id, path: key });
    }
    super.check(row, index);
  }

  /** The lookup that a path starts with, and the rest of the path. The name alone stands for the targets' ids. */
  #split(name: string): [Link | undefined, string] {
    const [first] = name.split('.', 1);
    return [this.#join.links.find(({ options }) => options.name === first), name.slice(first.length + 1) || '_id'];
  }
}
