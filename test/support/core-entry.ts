// Stands in for `neartime` under `npm run test:core`, so that the behaviour tests also run on the core with features.
import { createStore as createCoreStore } from 'neartime/core';
import * as features from 'neartime/features';

export * from 'neartime/core';

export function createStore(options?: any) {
  if (options != null && options.constructor !== Object) return createCoreStore(options);
  return createCoreStore({ ...options, features: [...Object.values(features), ...(options?.features ?? [])] });
}
