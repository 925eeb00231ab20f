export type { ServerChange, SyncOptions, SyncWrite } from './contract/backend-options.js';
export type { SyncedIndex, SyncStatus } from './contract/synced-index.js';
export { sync } from './sync.js';
