import { Immer, isDraft } from 'immer';
import { describe, NeartimeError } from '../../errors.js';
import { type Data, isRecord, setKey } from '../../values.js';
import { copyAndFreeze } from './copy-and-freeze.js';

// Private, so that an application's own immer settings change nothing here. It must not freeze: what a recipe
// assigns is still the caller's.
const immer = new Immer({ autoFreeze: false });

/** Objects merge and all else replaces, as on the server. JSON has no `undefined`, so that changes nothing. */
function merge(base: Data, partial: Data): Data {
  const merged: Record<string, unknown> = { ...base };
  for (const key of Object.keys(partial)) {
    const value = partial[key];
    const merges = isRecord(value) && Object.hasOwn(base, key) && isRecord(base[key]);
    if (value !== undefined) setKey(merged, key, merges ? merge(base[key] as Data, value) : value);
  }
  return merged;
}

function cook(doc: Data, recipe: (draft: Data) => unknown, index: string, id: string): unknown {
  const fail = (message: string, cause?: unknown): never => {
    throw new NeartimeError('invalid_request', message, { index, id, cause });
  };
  let ran = false;
  try {
    return immer.produce(doc, (draft: Data) => {
      const returned = recipe(draft);
      if (typeof (returned as PromiseLike<unknown> | undefined)?.then === 'function') {
        // The rest of it will fail on the revoked draft, and that is reported here already.
        (returned as PromiseLike<unknown>).then(undefined, () => {});
        fail('a recipe cannot be async; await first, then update');
      }
      ran = true;
      // `(draft) => draft.count++` returns something by accident. Only a new object replaces the document.
      return isRecord(returned) && !isDraft(returned) ? returned : undefined;
    });
  } catch (error) {
    if (!ran) throw error;
    if (error instanceof RangeError)
      throw new NeartimeError('limit_exceeded', 'the recipe nests too deeply', { index, id });
    return fail('a recipe must either change its draft or return a new document, not both', error);
  }
}

export function requirePatch(patch: unknown, index: string, id?: string): void {
  if (typeof patch === 'function' || isRecord(patch)) return;
  throw new NeartimeError('invalid_request', `expected a recipe or a partial document, got ${describe(patch)}`, {
    index,
    id,
  });
}

/** What a recipe or a partial document makes of `doc`. It may still hold the caller's objects. */
export function patched(doc: Data, patch: unknown, index: string, id: string): unknown {
  if (typeof patch === 'function') return cook(doc, patch as (draft: Data) => unknown, index, id);
  return merge(doc, copyAndFreeze(patch, doc, index, id));
}
