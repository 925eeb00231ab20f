export { injectDoc, injectSearch, injectStatus, type InjectOptions } from './inject.js';
