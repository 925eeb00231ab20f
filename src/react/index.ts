export { type HookOptions, useDoc, useSearch, useStatus } from './hooks.js';
