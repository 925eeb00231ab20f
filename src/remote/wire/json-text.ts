// Takes JSON apart without parsing its values, so that they keep their spelling. The text must be valid JSON.

/** The position after the string that starts at `start`. */
function endOfString(text: string, start: number): number {
  for (let at = start + 1; ; at++) {
    at = text.indexOf('"', at);
    let backslashes = 0;
    while (text[at - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
}

/** The text of each item of an array, or of each `"key": value` of an object. */
export function itemTexts(container: string): string[] {
  const items: string[] = [];
  const punctuation = /["[\]{},]/g;
  let depth = 0;
  let start = 0;
  for (let found; (found = punctuation.exec(container)); ) {
    const [character] = found;
    if (character === '"') punctuation.lastIndex = endOfString(container, found.index);
    else if (character === '[' || character === '{') {
      if (++depth === 1) start = found.index + 1;
    } else if (character === ',' ? depth === 1 : --depth === 0) {
      const item = container.slice(start, found.index).trim();
      if (item) items.push(item);
      start = found.index + 1;
    }
  }
  return items;
}

/** The text of each value of an object by its key, in the order of the text. */
export function memberTexts(object: string): Map<string, string> {
  const members = itemTexts(object).map((member): [string, string] => {
    const end = endOfString(member, 0);
    return [JSON.parse(member.slice(0, end)) as string, member.slice(member.indexOf(':', end) + 1).trim()];
  });
  return new Map(members);
}
