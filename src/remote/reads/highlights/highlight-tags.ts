// A document may itself contain `<em>`, so the server's fragments cannot be cut at the caller's tags. The request goes
// out with random tags instead, which are then used to cut the fragments, and replaced by the caller's.
import type { Mark } from '../../../search/types/result.js';
import { generateId } from '../../../store/writes/ids.js';
import { type Data, isRecord, listOf } from '../../../values.js';

const STYLED = /* @__PURE__ */ Array.from({ length: 10 }, (_, i) => `<em class="hlt${i + 1}">`);
const ENTITIES: Readonly<Record<string, string>> = { quot: '"', amp: '&', lt: '<', gt: '>', '#x27': "'", '#x2F': '/' };

/** The `highlight` of one request, with its tags exchanged. */
export class HighlightTags {
  /** The names and patterns of the fields, each with its options. */
  readonly fields: readonly (readonly [name: string, options: Data])[];
  readonly #options: Data;
  readonly #prefix = generateId().replace(/\W/g, '');
  /** The caller's tags. A random tag has its position in here. */
  readonly #tags: unknown[] = [];

  constructor({ fields, tags_schema, ...options }: Data) {
    const defaults = { pre_tags: tags_schema === 'styled' ? STYLED : ['<em>'], post_tags: ['</em>'] };
    this.#options = this.#exchange({ ...defaults, ...options });
    this.fields = listOf(fields as Data | undefined)
      .flatMap((group) => Object.entries(Object(group) as Record<string, Data>))
      .map(([name, own]) => [name, isRecord(own) ? this.#exchange(own) : own]);
  }

  /** What is sent. `override` replaces options of every field. */
  request(override?: Data): Data {
    return { ...this.#options, fields: this.fields.map(([name, own]) => ({ [name]: { ...own, ...override } })) };
  }

  /** The lowest number of fragments at which the server may have left some of a field's out. */
  get fragmentLimit(): number {
    const limits = this.fields.map(([, own]) => own?.number_of_fragments ?? this.#options.number_of_fragments ?? 5);
    return Math.min(...limits.map((limit) => Number(limit) || Infinity));
  }

  /** A fragment as the server would have given it with the caller's tags. */
  restore(fragment: string): string {
    return fragment.replace(this.#pattern(), (_, _side, at: string) => String(this.#tags[+at]));
  }

  /** A fragment as pieces of plain text. */
  cut(fragment: string): Mark[] {
    const parts = fragment.split(this.#pattern());
    const pieces: Mark[] = [];
    // Each text is followed by the side and the position of a tag.
    for (let i = 0; i < parts.length; i += 3) {
      if (parts[i]) pieces.push({ text: this.#decode(parts[i]), match: parts[i - 2] === '+' });
    }
    return pieces;
  }

  #decode(text: string): string {
    if (this.#options.encoder !== 'html') return text;
    return text.replace(/&(quot|amp|lt|gt|#x27|#x2F);/g, (_, name: string) => ENTITIES[name]);
  }

  #pattern(): RegExp {
    return new RegExp(`\\[${this.#prefix}([+-])(\\d+)]`, 'g');
  }

  #exchange(options: Data): Data {
    const random = (tags: unknown, side: string): unknown =>
      tags && listOf(tags).map((tag) => `[${this.#prefix}${side}${this.#tags.push(tag) - 1}]`);
    return { ...options, pre_tags: random(options.pre_tags, '+'), post_tags: random(options.post_tags, '-') };
  }
}
