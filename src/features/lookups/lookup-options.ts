import type { Input } from '../../input.js';
import { checkPath } from '../../search/mapping/path.js';
import type { Engine } from '../../store/engine.js';
import { engineOf } from '../../store/index-front.js';

/** One entry of the `lookups` option, checked. */
export interface LookupOptions {
  readonly name: string;
  /** The other index, or the name of one that may not exist yet. */
  readonly index: Engine | string;
  /** Whether the other documents hold this one's id (`by`), rather than this one theirs (`field`). */
  readonly reverse: boolean;
  /** The path that holds the ids. */
  readonly path: string;
  readonly input: Input;
}

function indexOf(input: Input, owner: Engine): Engine | string {
  if (typeof input.value === 'string') return input.value === owner.name ? owner : input.string();
  let engine: Engine;
  try {
    engine = engineOf(input.value);
  } catch {
    return input.expected('a local or synced index, or its name');
  }
  if (engine.shared !== owner.shared) input.fail(`"${engine.name}" is in another store; create both indices in one`);
  return engine;
}

export function readLookups(owner: Engine): LookupOptions[] {
  const all = owner.options.at('lookups');
  return all.keys().map((name) => {
    const input = all.at(name);
    input.keys(['index', 'field', 'by']);
    if (!name || /^_|[.*]/.test(name)) input.fail("a lookup's name cannot be empty, start with _, or hold . or *");
    const reverse = input.at('by').given;
    if (reverse === input.at('field').given) input.fail('expected either field or by');
    const holder = input.at(reverse ? 'by' : 'field');
    const path = checkPath(holder.string(), holder);
    if (!reverse && path.split('.')[0] === name) {
      input.fail(`the name hides the stored field "${path}"; give the lookup another name`);
    }
    return { name, index: indexOf(input.at('index'), owner), reverse, path, input };
  });
}
