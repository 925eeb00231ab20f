import { current, Immer, isDraft } from 'immer';
import { describe, type ErrorCode, isStackOverflow, NeartimeError } from '../../errors.js';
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

/** Whether `part` is `whole` or lies anywhere inside it. */
function contains(whole: unknown, part: unknown): boolean {
  const found = new Set([whole]);
  for (const value of found) {
    if (value === part) return true;
    for (const child of Object.values(value as object)) if (typeof child === 'object' && child) found.add(child);
  }
  return false;
}

/**
 * An arrow function returns its last expression by accident: `(draft) => draft.count++` a number, and
 * `(draft) => (draft.address = address)` an object. So only an object that is not in the draft replaces the document.
 */
function applyRecipe(doc: Data, recipe: (draft: Data) => unknown, index: string, id: string): unknown {
  const fail = (message: string, code: ErrorCode = 'invalid_request'): never => {
    throw new NeartimeError(code, message, { index, id });
  };
  let ran = false;
  let returnedAfterChange: Data | undefined;
  try {
    const next = immer.produce(doc, (draft: Data) => {
      const returned = recipe(draft);
      if (typeof (returned as PromiseLike<unknown> | undefined)?.then === 'function') {
        // The rest of the recipe will fail on the revoked draft, which the error below has reported already.
        (returned as PromiseLike<unknown>).then(undefined, () => {});
        fail('a recipe cannot be async; await first, then update');
      }
      ran = true;
      if (!isRecord(returned) || isDraft(returned)) return undefined;
      if (current(draft) !== doc) return void (returnedAfterChange = returned);
      // Assigning a stored part to its own place changes nothing. A recipe without a parameter assigned nothing.
      return recipe.length && Object.isFrozen(returned) && contains(doc, returned) ? undefined : returned;
    });
    if (!returnedAfterChange || contains(next, returnedAfterChange)) return next;
  } catch (error) {
    if (ran && isStackOverflow(error)) fail('the recipe nests too deeply', 'limit_exceeded');
    throw error;
  }
  return fail('a recipe must either change its draft or return a new document, not both');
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
  if (typeof patch === 'function') return applyRecipe(doc, patch as (draft: Data) => unknown, index, id);
  return merge(doc, copyAndFreeze(patch, doc, index, id));
}
