export type { RemoteDoc, RemoteIndex, RemoteResult, RemoteResultFor, RemoteStatus } from './contract/remote-index.js';
export { connect } from './connect.js';
export { mirror, type MirrorOptions, type MirrorProgress } from './mirror.js';
export type { ConnectOptions } from './connect-options.js';
export { RemoteError } from './wire/remote-error.js';
