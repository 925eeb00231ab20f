import { expect, test } from 'vitest';
import { call, cluster, createServerIndex, load } from './client.js';

test('the server has the version and the number of nodes that the manual names', async () => {
  const nodes = Object.values((await call('GET', '/_nodes/http')).nodes);
  expect(nodes).toMatchObject(Array(cluster.nodes).fill({ version: cluster.version }));
});

test('the server indexes and searches', async () => {
  const index = await createServerIndex();
  await load(index, [{ id: 'a' }, { id: 'b' }]);
  expect((await call('GET', `/${index}/_search?q=id:b`)).hits.hits).toMatchObject([{ _id: 'b' }]);
});

test.runIf(cluster.nodes > 1)('an index has a replica that is fed by segment replication', async () => {
  const index = await createServerIndex();
  const { settings } = (await call('GET', `/${index}/_settings?flat_settings`))[index];
  expect(settings).toMatchObject({ 'index.number_of_replicas': '1', 'index.replication.type': 'SEGMENT' });
});
