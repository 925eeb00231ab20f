type Blank = new () => Record<string, unknown>;

// V8 gives `{}` room for four keys and moves the rest to a second allocation, but fits a constructor's objects to
// what they come to hold, up to ten. With one constructor for each size, a document is smaller and quicker to read.
const BLANKS = Array.from({ length: 11 }, () => {
  // Debuggers show this name.
  const { Object: blank } = { Object: function (): void {} };
  blank.prototype = Object.prototype;
  return blank as unknown as Blank;
});

/** An empty plain object, like `{}`, that is about to get `size` keys. */
export function blankRecord(size: number): Record<string, unknown> {
  return new BLANKS[Math.min(size, BLANKS.length - 1)]();
}
