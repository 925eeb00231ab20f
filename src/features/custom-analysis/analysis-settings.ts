import { Input } from '../../input.js';
import { isRecord } from '../../values.js';

/** Finds `analysis` in settings as they are sent or as a server reports them: under `index` or not, nested or flat. */
export function analysisSettings(settings: Input): Input {
  const tree = Object.create(null);
  const visit = (input: Input, path: readonly string[]): void => {
    if (path.length && path[0] !== 'analysis') return;
    // No parameter lies deeper than `analysis.filter.name.parameter`.
    if (isRecord(input.value) && path.length < 4) {
      for (const key of input.keys()) {
        const steps = path.length ? key : key.replace(/^index(\.|$)/, '');
        visit(input.at(key), steps ? [...path, ...steps.split('.')] : path);
      }
    } else if (path.length > 2) {
      let parent = tree;
      for (const step of path.slice(1, -1)) {
        if (!isRecord(parent[step])) parent[step] = Object.create(null);
        parent = parent[step];
      }
      parent[path.at(-1)!] = input.value;
    }
  };
  visit(settings, []);
  return new Input(tree, settings.index, settings.code, `${settings.path}.analysis`);
}
