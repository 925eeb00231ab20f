import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The outer layers, each with the others that it may import. The contract of src/remote is open to all of them. */
const OUTER = {
  operators: [],
  bindings: [],
  react: ['bindings'],
  angular: ['bindings'],
  storage: [],
  remote: [],
  sync: ['storage'],
  rest: ['features'],
  devtools: ['features'],
};
const OUTER_FOLDERS = Object.keys(OUTER);

/** Imports point inward only: search ← store ← features and the outer layers. */
function layer(folder, forbidden, packages = []) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/(?!contract/)`,
      message: `src/${folder} may not import from that layer.`,
    },
    { regex: '^neartime|^(\\.\\./)+index\\.js$', message: 'Import the file that defines it, not an entry point.' },
    ...packages.map((name) => ({ regex: `^${name}`, message: `src/${folder} must work without ${name}.` })),
  ];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['**/dist', '**/target', '**/.angular'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-len': ['error', { code: 120, ignoreUrls: true, ignorePattern: 'eslint-disable' }],
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  layer('algorithms', ['search', 'store', 'features', ...OUTER_FOLDERS], ['rxjs', 'node:']),
  layer('search', ['store', 'features', ...OUTER_FOLDERS], ['rxjs', 'node:']),
  layer('store', ['features', ...OUTER_FOLDERS], ['node:']),
  layer('features', OUTER_FOLDERS, ['node:']),
  ...Object.entries(OUTER).map(([folder, allowed]) =>
    layer(folder, ['features', ...OUTER_FOLDERS].filter((other) => other !== folder && !allowed.includes(other))),
  ),
);
