// Parsing a document and printing it again changes it: `2.0` becomes `2`, which is another term in a keyword field,
// long decimals lose digits, and dates lose their format. So a write edits the text that the server has.
import { type Data, isRecord } from '../../values.js';
import { itemTexts, memberTexts } from './json-text.js';

/** A value of the server's document, and its text there. */
interface Original {
  readonly value: unknown;
  readonly text: string;
}

/** The text of a scalar by its path and its JSON. Items of an array share a path. */
type Spellings = Map<string, string>;

const isContainer = (value: unknown): boolean => Array.isArray(value) || isRecord(value);

function membersOf({ value, text }: Original): Map<string, Original> {
  return new Map([...memberTexts(text)].map(([key, member]) => [key, { value: (value as Data)[key], text: member }]));
}

function itemsOf({ value, text }: Original): Original[] {
  return itemTexts(text).map((item, i) => ({ value: (value as unknown[])[i], text: item }));
}

function collectSpellings(original: Original, path: string, found: Spellings): Spellings {
  if (Array.isArray(original.value)) for (const item of itemsOf(original)) collectSpellings(item, path, found);
  else if (!isRecord(original.value)) found.set(`${path}=${JSON.stringify(original.value)}`, original.text);
  else for (const [key, member] of membersOf(original)) collectSpellings(member, `${path}.${key}`, found);
  return found;
}

/** For each of `values`, the item of the original array that it most likely is, or was before an edit. */
function pairItems(values: readonly unknown[], originals: readonly Original[]): (Original | undefined)[] {
  const unused = new Set(originals);
  const take = (original: Original | undefined): Original | undefined =>
    original && unused.delete(original) ? original : undefined;
  const byJson = new Map<string, Original[]>();
  for (const original of [...originals].reverse()) {
    const json = JSON.stringify(original.value);
    if (!byJson.get(json)?.push(original)) byJson.set(json, [original]);
  }
  // If the length is the same, an item that equals the one in its place is that one. Others may have moved.
  const stayed = values.map((value, i) =>
    values.length === originals.length && JSON.stringify(value) === JSON.stringify(originals[i].value)
      ? take(originals[i])
      : undefined,
  );
  const equal = values.map((value, i) => {
    let twin = stayed[i];
    for (const twins = byJson.get(JSON.stringify(value)); !twin && twins?.length; ) twin = take(twins.pop());
    return twin;
  });
  const edited = [...unused].filter(({ value }) => isContainer(value)).reverse();
  return values.map((value, i) => equal[i] ?? (isContainer(value) ? edited.pop() : undefined));
}

/** The JSON of `after` on one line, in which all that is the same in `before` has its text from `source`. */
export function editSource(source: string, before: Data, after: Data): string {
  const root = { value: before, text: source.replace(/[\r\n]/g, '') };
  let spellings: Spellings | undefined;

  function printObject(value: Data, original: Original | undefined, path: string, inArray: boolean): string {
    const members = original && isRecord(original.value) ? membersOf(original) : new Map<string, Original>();
    const keys = [...new Set([...members.keys(), ...Object.keys(value)])].filter((key) => Object.hasOwn(value, key));
    const printed = keys.map(
      (key) => `${JSON.stringify(key)}:${print(value[key], members.get(key), `${path}.${key}`, inArray)}`,
    );
    return `{${printed.join()}}`;
  }

  function print(value: unknown, original: Original | undefined, path: string, inArray: boolean): string {
    if (original && original.value === value) return original.text;
    if (isRecord(value)) return printObject(value, original, path, inArray);
    if (Array.isArray(value)) {
      const pairs = original && Array.isArray(original.value) ? pairItems(value, itemsOf(original)) : [];
      return `[${value.map((item, i) => print(item, pairs[i], path, true)).join()}]`;
    }
    const json = JSON.stringify(value);
    if (original && JSON.stringify(original.value) === json) return original.text;
    if (!inArray) return json;
    // An item that was both moved and edited may have been paired with the wrong original.
    return (spellings ??= collectSpellings(root, '', new Map())).get(`${path}=${json}`) ?? json;
  }

  return printObject(after, root, '', false);
}
