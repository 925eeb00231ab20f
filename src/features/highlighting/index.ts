import { memoize } from '../../algorithms/memoize.js';
import type { Input } from '../../input.js';
import type { FeatureDefinition, HitKey } from '../../search/feature.js';
import type { Row } from '../../search/view.js';
import { setKey } from '../../values.js';
import { requestedPaths } from '../requested-fields.js';
import { compileHighlighter, FIELD_OPTIONS } from './field-highlighter.js';

const highlight: HitKey = (input, context, query) => {
  input.keys([...FIELD_OPTIONS, 'fields', 'encoder', 'tags_schema']);
  // `fields` is an object, or an array of objects.
  const requests = input.at('fields').limitedItems().flatMap((group) =>
    group.keys().map((name) => {
      const own = group.at(name);
      own.keys(FIELD_OPTIONS);
      context.countClauses(1, own);
      const option = (key: string): Input => (own.at(key).given ? own : input).at(key);
      return { pathsIn: requestedPaths(name, own, context.mapping), run: compileHighlighter(option, context, query) };
    }),
  );
  // A live search fetches its whole page at each change, and most of its rows are the same as before.
  return memoize((row: Row) => {
    const marks = {};
    const highlight = {};
    // Of two requests for one field the later counts.
    const runs = new Map(requests.flatMap(({ pathsIn, run }) => pathsIn(row.doc).map((path) => [path, run] as const)));
    for (const [path, run] of runs) {
      const found = run(row, context.mapping.anyField(path, input));
      if (found) setKey(marks, path, Object.freeze(found.marks));
      if (found?.fragments.length) setKey(highlight, path, Object.freeze(found.fragments));
    }
    Object.freeze(marks);
    return Object.keys(highlight).length ? { highlight: Object.freeze(highlight), marks } : { marks };
  });
};

export const HIGHLIGHTING: FeatureDefinition = { name: 'highlighting', hitKeys: { highlight } };
