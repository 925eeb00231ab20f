/** `Object.freeze` does not stop a date's setters, so stored dates have none that work. */
export class FrozenDate extends Date {}

function refuse(): never {
  throw new TypeError('A stored Date cannot be changed; make a new Date instead');
}

for (const name of Object.getOwnPropertyNames(Date.prototype)) {
  if (name.startsWith('set')) Object.defineProperty(FrozenDate.prototype, name, { value: refuse });
}
// Date libraries copy with `new date.constructor(…)`, and go on to change the copy.
FrozenDate.prototype.constructor = Date;
