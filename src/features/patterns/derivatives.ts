// Regular expressions are matched by Brzozowski's derivatives: reading a character turns an expression into the one
// that the rest of the text must match. Nothing is ever read twice, and complement and intersection need no more code
// than union does. Equal expressions are one object that remembers its derivatives, so they form a lazily built DFA.

/** A regular expression, and a state of the automaton. */
export interface Expression {
  readonly id: number;
  /** Whether it matches the empty text. */
  readonly nullable: boolean;
  /** Set for a union. */
  readonly choices?: readonly Expression[];
  readonly derive: (code: number) => Expression;
  /** The derivatives so far, by code point. */
  next?: Map<number, Expression>;
}

/** A pattern can have exponentially many states. Past this many they are forgotten, and made again as needed. */
const STATES_KEPT = 20_000;

/** Builds and runs the expressions of one pattern. */
export class Expressions {
  readonly #known = new Map<string, Expression>();
  #withDerivatives: Expression[] = [];
  #ids = 0;
  readonly nothing: Expression = this.#intern('#', false, () => this.nothing);
  readonly empty: Expression = this.#intern('()', true, () => this.nothing);
  readonly anything: Expression = this.#intern('@', true, () => this.anything);

  /** One character from the ranges, which are pairs of code points; if `negated`, one from outside them. */
  character(ranges: readonly number[], negated = false): Expression {
    return this.#intern(`[${negated}${ranges}`, false, (code) => {
      const inside = ranges.some((from, i) => i % 2 === 0 && code >= from && code <= ranges[i + 1]);
      return inside === negated ? this.nothing : this.empty;
    });
  }

  sequence(head: Expression, tail: Expression): Expression {
    if (head === this.nothing || tail === this.empty) return head;
    if (tail === this.nothing || head === this.empty) return tail;
    return this.#intern(`${head.id} ${tail.id}`, head.nullable && tail.nullable, (code) => {
      const rest = this.#step(head, code);
      // Spreading the tail over a union keeps each state a flat set of places in the pattern.
      const choices = (rest.choices ?? [rest]).map((choice) => this.sequence(choice, tail));
      return this.union(head.nullable ? [...choices, this.#step(tail, code)] : choices);
    });
  }

  union(parts: readonly Expression[]): Expression {
    const distinct = new Set(parts.flatMap((part) => part.choices ?? part));
    distinct.delete(this.nothing);
    const choices = [...distinct].sort((a, b) => a.id - b.id);
    if (choices.length < 2) return choices[0] ?? this.nothing;
    const derive = (code: number): Expression => this.union(choices.map((choice) => this.#step(choice, code)));
    return this.#intern(`|${choices.map(({ id }) => id)}`, choices.some(({ nullable }) => nullable), derive, choices);
  }

  complement(part: Expression): Expression {
    return this.#intern(`~${part.id}`, !part.nullable, (code) => this.complement(this.#step(part, code)));
  }

  intersection(a: Expression, b: Expression): Expression {
    if (a === this.nothing || b === this.nothing) return this.nothing;
    return this.#intern(`${a.id}&${b.id}`, a.nullable && b.nullable, (code) =>
      this.intersection(this.#step(a, code), this.#step(b, code)),
    );
  }

  repeat(part: Expression, min: number, max: number): Expression {
    if (!max) return this.empty;
    return this.#intern(`${part.id}{${min},${max}`, !min || part.nullable, (code) => {
      const rest = this.#step(part, code);
      const more = this.repeat(part, part.nullable ? 0 : Math.max(0, min - 1), max - 1);
      return this.union((rest.choices ?? [rest]).map((choice) => this.sequence(choice, more)));
    });
  }

  /** Whether the expression matches the whole text. */
  matches(state: Expression, text: string): boolean {
    for (let at = 0; at < text.length && state !== this.nothing; ) {
      const code = text.codePointAt(at)!;
      at += code > 0xffff ? 2 : 1;
      state = this.#step(state, code);
      if (this.#known.size > STATES_KEPT) this.#forget();
    }
    return state.nullable;
  }

  #step(state: Expression, code: number): Expression {
    let next = state.next?.get(code);
    if (!next) {
      next = state.derive(code);
      if (!state.next) this.#withDerivatives.push(state);
      (state.next ??= new Map()).set(code, next);
    }
    return next;
  }

  #intern(key: string, nullable: boolean, derive: Expression['derive'], choices?: readonly Expression[]): Expression {
    let known = this.#known.get(key);
    if (!known) this.#known.set(key, (known = { id: this.#ids++, nullable, choices, derive, next: undefined }));
    return known;
  }

  #forget(): void {
    for (const state of this.#withDerivatives) state.next = undefined;
    this.#withDerivatives = [];
    this.#known.clear();
  }
}
