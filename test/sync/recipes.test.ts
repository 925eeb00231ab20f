// @vitest-environment jsdom
// Runs the recipes of docs/backend.md, as they stand there, against servers on the loopback interface.
import '@angular/compiler';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { provideHttpClient, withFetch } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { EventSource } from 'eventsource';
import { buildSchema, graphql } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { Api } from '../../examples/tracker/server/api.js';
import { zoneless } from '../bindings/angular-binding.js';
import { numbered } from '../support/setup.js';

const ROOT = join(import.meta.dirname, '../..');
const NEW = { id: 'tmp', title: 'New', description: '', status: 'Done', priority: 0, assigneeId: 1, labelIds: [] };
const eventually = (read: () => unknown) => expect.poll(read, { timeout: 60_000, interval: 10 });

/** Starts a server, to which the paths in the recipes then lead. */
async function serve(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { fetch } = globalThis;
  vi.stubGlobal('fetch', (path: string, init: RequestInit) => fetch(`http://${host}${path}`, init));
  vi.stubGlobal('EventSource', function (path: string) {
    return new EventSource(`http://${host}${path}`, { fetch });
  });
  vi.stubGlobal('WebSocket', function (path: string) {
    return new WebSocket(`ws://${host}${path}`);
  });
  onTestFinished(() => {
    vi.unstubAllGlobals();
    server.close().closeAllConnections();
  });
  return server;
}

async function serveApi() {
  const api = new Api(3);
  return { api, server: await serve((request, response) => api.handle(request, response, () => response.end())) };
}

async function importRecipe(word: string) {
  const blocks = readFileSync(join(ROOT, 'docs/backend.md'), 'utf8').matchAll(/```ts no-run\n(.*?)```/gs);
  const [, code] = [...blocks].find(([block]) => block.includes(word))!;
  mkdirSync(join(ROOT, 'target'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, 'target', 'recipe-'));
  writeFileSync(join(folder, 'recipe.ts'), code);
  return import(/* @vite-ignore */ join(folder, 'recipe.ts')).finally(() => rmSync(folder, { recursive: true }));
}

async function ready(issues: any) {
  issues.on('error', () => {});
  onTestFinished(() => issues.close());
  await eventually(() => issues.status.state).toBe('fresh');
  return issues;
}

/** Creates, updates through an outage, is refused, and deletes. */
async function checkWrites(issues: any, api: Api, setOffline = (offline: boolean) => api.set({ offline })) {
  expect(issues.count()).toBe(3);
  expect((await issues.create(NEW)).id).toBe('4');
  setOffline(true);
  const saving = issues.update('tmp', { title: 'Edited' });
  await new Promise((resolve) => setTimeout(resolve, 30));
  setOffline(false);
  await saving;
  await expect(issues.update(4, { title: '' })).rejects.toBeDefined();
  await issues.delete(1);
  expect([issues.get(4), issues.get(1)]).toEqual([api.table.issues.get(4), undefined]);
  expect([api.table.issues.get(4)!.title, api.table.issues.has(1)]).toEqual(['Edited', false]);
}

test('fetch and server-sent events', async () => {
  const { api } = await serveApi();
  const issues = await ready((await importRecipe('EventSource')).issues);
  await checkWrites(issues, api);
  await eventually(() => issues.status.state).toBe('fresh');
  api.table.update(2, { title: 'From a colleague' });
  await eventually(() => issues.get(2).title).toBe('From a colleague');
});

test('a WebSocket', async () => {
  const { api, server } = await serveApi();
  const { table } = api;
  const sockets = new WebSocketServer({ server, verifyClient: () => !api.switches.offline });
  const replies = new Map<string, object>();
  sockets.on('connection', (socket) => socket.on('message', (data) => {
    const { key, write: { type, id, changes: fields } } = JSON.parse(`${data}`);
    if (!replies.has(key)) {
      const [status, body] = type === 'create' ? table.create(fields) : table[type as 'update'](+id, fields);
      replies.set(key, status < 300 ? { key, doc: body } : { key, refusal: body });
    }
    socket.send(JSON.stringify(replies.get(key)));
  }));
  const issues = await ready((await importRecipe('webSocket')).issues);
  await checkWrites(issues, api, (offline) => {
    api.set({ offline });
    if (offline) for (const socket of sockets.clients) socket.close(1000);
  });
  await eventually(() => issues.status.state).toBe('fresh');
  const [, put] = table.update(2, { title: 'From a colleague' });
  for (const socket of sockets.clients) socket.send(JSON.stringify({ changes: [{ put }] }));
  await eventually(() => issues.get(2).title).toBe('From a colleague');
});

test('a paged GraphQL list', async () => {
  const stored = new Map(numbered(250).map(({ id }) => [id, { id, title: 'Old' }]));
  const schema = buildSchema(`
    type Issue { id: ID!, title: String! }
    type PageInfo { hasNextPage: Boolean!, endCursor: String }
    type Page { nodes: [Issue!]!, pageInfo: PageInfo! }
    type Query { issues(first: Int!, after: String): Page! }
    type Mutation { saveIssue(key: ID!, id: ID!, title: String): Issue!, deleteIssue(key: ID!, id: ID!): Boolean! }`);
  const rootValue = {
    issues({ first, after }: any) {
      const rest = [...stored.values()].filter(({ id }) => after === null || +id > +after);
      const nodes = rest.slice(0, first);
      return { nodes, pageInfo: { hasNextPage: rest.length > first, endCursor: nodes.at(-1)?.id } };
    },
    saveIssue: ({ id, title }: any) => (title ? stored.set(id, { id, title: `${title}!` }).get(id) : Error('Empty')),
    deleteIssue: ({ id }: any) => stored.delete(id),
  };
  await serve(async (request, response) => {
    const { query: source, variables: variableValues } = (await json(request)) as any;
    response.end(JSON.stringify(await graphql({ schema, rootValue, source, variableValues })));
  });
  const issues = await ready((await importRecipe('graphql')).issues);
  await Promise.all([issues.update('7', { title: 'New' }), issues.delete('8')]);
  await expect(issues.update('9', { title: '' })).rejects.toThrow('Empty');
  expect(issues.search({ size: Infinity }, { realtime: true }).docs).toEqual([...stored.values()]);
  expect([stored.size, stored.get('7')!.title]).toEqual([249, 'New!']);
});

test('TanStack Query as the loader', async () => {
  const { api } = await serveApi();
  const recipe = await importRecipe('QueryClient');
  const issues = await ready(recipe.issues);
  api.table.delete(1);
  await recipe.queryClient.invalidateQueries({ queryKey: ['issues'] });
  await eventually(() => issues.count()).toBe(2);
  api.table.delete(2);
  window.dispatchEvent(new Event('visibilitychange'));
  await eventually(() => issues.count()).toBe(1);
});

test('Angular’s HttpClient', async () => {
  const { api } = await serveApi();
  const { ISSUES } = await importRecipe('HttpClient');
  const app = await createApplication({ providers: [zoneless(), provideHttpClient(withFetch())] });
  const issues = await ready(app.injector.get(ISSUES));
  await checkWrites(issues, api);
  app.destroy();
  await expect(issues.delete(2)).rejects.toMatchObject({ code: 'closed' });
});
