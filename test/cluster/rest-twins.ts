import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { sender, serve, type Step } from '../rest/http.js';
import { clusterUrl } from './client.js';

/** Keys whose values are times, random ids or wording. They must be present on both sides, with any value. */
const VARYING = ['took', 'reason', 'uuid', 'creation_date', 'creation_time', '_scroll_id', 'pit_id'];
/** What is compared of an error. The server adds places in the body, causes and shard ids. */
const ERROR_KEYS = ['type', 'reason', 'root_cause'];
/** Settings that the server adds to every index. */
const SERVER_SETTINGS = ['version', 'replication'];

function comparable(value: any, key = '', parentKey = ''): unknown {
  if (key === '_source' || key === 'mappings') return value;
  if (VARYING.includes(key) || (key === 'error' && typeof value === 'string')) return typeof value;
  if (key === '_id' && /^[\w-]{20,30}$/.test(value)) return 'generated';
  if (/score$/.test(key) && value) return +value.toPrecision(4);
  if (Array.isArray(value)) return value.map((item) => comparable(item, key, parentKey));
  if (typeof value !== 'object' || !value) return value;
  const isCompared = (name: string) => {
    if (['error', 'root_cause', 'cause'].includes(key)) return ERROR_KEYS.includes(name);
    if (key === 'tokens') return name !== 'type';
    return parentKey !== 'settings' || !SERVER_SETTINGS.includes(name);
  };
  const names = Object.keys(value).filter(isCompared);
  return Object.fromEntries(names.map((name) => [name, comparable(value[name], name, key)]));
}

/**
 * Sends the steps to the node and to a new store, and expects equal statuses and bodies. In a step `@` stands for a
 * prefix that no other index has, and `$scroll` and `$pit` for the last such id that the same side gave.
 */
export async function expectSameAnswers(steps: readonly Step[]): Promise<number[]> {
  const prefix = `rest-${randomUUID().slice(0, 8)}-`;
  const { store, send } = serve();
  const node = sender(fetch, clusterUrl);
  const sides = [node, send].map((each) => ({ send: each, ids: { scroll: '', pit: '' } as Record<string, string> }));
  const statuses: number[] = [];
  try {
    for (const [at, step] of steps.entries()) {
      const [theirs, ours] = await Promise.all(
        sides.map(async ({ send, ids }) => {
          const filled = JSON.stringify(step)
            .replaceAll('@', prefix)
            .replace(/\$(scroll|pit)/g, (_, name) => ids[name]);
          const { status, body } = await send(...(JSON.parse(filled) as [string, unknown]));
          ids.scroll = body?._scroll_id ?? ids.scroll;
          ids.pit = body?.pit_id ?? ids.pit;
          return { status, body };
        }),
      );
      const story = `step ${at}: ${[step, theirs, ours].map((part) => JSON.stringify(part)).join('\n')}\n`;
      expect.soft(comparable(ours), story).toEqual(comparable(theirs));
      statuses.push(theirs.status);
    }
  } finally {
    await Promise.all([store.close(), node(`DELETE /${prefix}*`)]);
  }
  return statuses;
}
