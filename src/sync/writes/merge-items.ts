import { isRecord } from '../../values.js';
import { sameJson } from './same-json.js';

type Items = readonly unknown[];
/** Repeats on one item the change from `before` to `after`. */
type MergeItem = (current: unknown, before: unknown, after: unknown) => unknown;

const idOf = (item: unknown): unknown => (isRecord(item) ? (item.id ?? item._id) : undefined);

function countItems(items: Items): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(JSON.stringify(item), (counts.get(JSON.stringify(item)) ?? 0) + 1);
  return counts;
}

/** Whether `current` has an appended object already, perhaps with fields that the server added, such as an id. */
function isEchoed(item: unknown, current: Items, after: Items): boolean {
  const fields = isRecord(item) ? Object.entries(item).filter(([, value]) => value !== undefined) : [];
  const holds = (other: unknown): boolean =>
    isRecord(other) && fields.every(([key, value]) => sameJson(other[key], value));
  return fields.length > 0 && current.filter(holds).length >= after.filter(holds).length;
}

/** The place of each id among the items, or -1 for one that several have. */
function placesById(items: Items): Map<unknown, number> {
  const places = new Map<unknown, number>();
  items.forEach((item, i) => places.set(idOf(item), places.has(idOf(item)) ? -1 : i));
  return places;
}

/** Where `current` has the items that a write changed in place, or `undefined` if that cannot be told. */
function placesOf(edited: number[], current: Items, before: Items, after: Items): number[] | undefined {
  const [had, held] = [before, current].map(placesById);
  const byId = edited.map((i) => {
    const id = idOf(before[i]);
    return id !== undefined && id === idOf(after[i]) && had.get(id) === i ? (held.get(id) ?? -1) : -1;
  });
  if (!byId.includes(-1)) return byId;
  const inPlace = (items: Items): boolean => edited.every((i) => sameJson(current[i], items[i]));
  if (inPlace(before) || inPlace(after)) return edited;
  // An object with no id that has changed meanwhile is known by its neighbours.
  const [only] = edited;
  const unnamed = [current, before, after].every((items) => isRecord(items[only]) && idOf(items[only]) === undefined);
  const othersStayed = before.every((item, i) => i === only || sameJson(item, current[i]));
  return edited.length === 1 && unnamed && othersStayed && current.length === before.length ? edited : undefined;
}

/**
 * Repeats on `current` an append to `before`, a removal from it, or an edit of its items, so that doing this twice is
 * doing it once. Any other change to an array replaces it.
 */
export function mergeItems(current: Items, before: Items, after: Items, mergeItem: MergeItem): Items {
  if (sameJson(current, before)) return after;
  if (before.length === after.length) {
    const edited = [...before.keys()].filter((i) => !sameJson(before[i], after[i]));
    const places = placesOf(edited, current, before, after);
    const merged = [...current];
    places?.forEach((place, n) => (merged[place] = mergeItem(current[place], before[edited[n]], after[edited[n]])));
    return places ? merged : after;
  }

  // Each item is brought to its count in `after`.
  const had = countItems(before);
  const wanted = countItems(after);
  const held = countItems(current);
  const step = (item: unknown, by: number): boolean => {
    const key = JSON.stringify(item);
    const [from, to, now] = [had, wanted, held].map((counts) => counts.get(key) ?? 0);
    const due = by * (to - from) > 0 && by * (to - now) > 0;
    if (due) held.set(key, now + by);
    return due;
  };
  if (before.every((item, i) => sameJson(item, after[i]))) {
    const appended = after.slice(before.length);
    return [...current, ...appended.filter((item) => step(item, 1) && !isEchoed(item, current, after))];
  }
  const kept = before.reduce((count: number, item) => count + +sameJson(item, after[count]), 0);
  return kept === after.length ? current.filter((item) => !step(item, -1)) : after;
}
