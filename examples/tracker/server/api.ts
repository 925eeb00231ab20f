import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import { STATUSES, type Switches } from '../issue.js';
import { IssueTable, type Reply } from './issue-table.js';
import { ASSIGNEES, LABELS, madeUpIssues } from './made-up-issues.js';

const ROUTE = /^\/api\/(issues|assignees|labels|events|switches)(?:\/([^/?]+))?$/;

const SwitchChanges = z
  .object({ delay: z.number().min(0).max(3_600_000), refuse: z.boolean(), offline: z.boolean(), activity: z.boolean() })
  .partial();

function respond(response: ServerResponse, [status, body]: Reply): void {
  const type = typeof body === 'string' ? 'text/plain' : 'application/json';
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-store' });
  response.end(typeof body === 'string' ? body : JSON.stringify(body));
}

/** A REST and event-stream server. It knows nothing of neartime, but for honouring `Idempotency-Key`. */
export class Api {
  readonly switches: Switches = { delay: 0, refuse: false, offline: false, activity: false };
  readonly table: IssueTable;
  /** By idempotency key: the first reply, which every repeat gets, and how often the write has come. */
  readonly writes = new Map<string, { reply: Reply; arrivals: number }>();
  readonly #streams = new Set<ServerResponse>();
  readonly #heldReplies = new Set<() => void>();
  #activity: NodeJS.Timeout | undefined;

  constructor(count = 20_000) {
    this.table = new IssueTable(madeUpIssues(count), (change) => {
      for (const stream of this.#streams) stream.write(`data: ${JSON.stringify(change)}\n\n`);
    });
  }

  set(changes: Partial<Switches>): void {
    const { offline, activity } = Object.assign(this.switches, changes);
    if ('delay' in changes) for (const release of this.#heldReplies) release();
    if (offline) for (const stream of this.#streams) stream.destroy();
    clearInterval(this.#activity);
    if (activity) this.#activity = setInterval(() => this.#editAsColleague(), 1500).unref();
  }

  /** Handles a request for a path under `/api`, and passes any other on. */
  readonly handle = (request: IncomingMessage, response: ServerResponse, next: () => void): void => {
    const [, resource, id] = ROUTE.exec(request.url!) ?? [];
    if (!resource) return next();
    if (this.switches.offline && resource !== 'switches') return void response.destroy();
    if (resource === 'events') return this.#stream(response);
    this.#reply(request, resource, id).then(
      (reply) => respond(response, reply),
      () => respond(response, [400, 'The body is not valid']),
    );
  };

  #stream(response: ServerResponse): void {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' }).flushHeaders();
    this.#streams.add(response.on('close', () => this.#streams.delete(response)));
  }

  async #reply(request: IncomingMessage, resource: string, id: string | undefined): Promise<Reply> {
    const { method } = request;
    if (resource === 'switches') {
      if (method === 'PATCH') this.set(SwitchChanges.parse(await json(request)));
      return [200, this.switches];
    }
    if (resource !== 'issues') return method === 'GET' ? [200, resource === 'labels' ? LABELS : ASSIGNEES] : [405];
    if (method === 'GET' && !id) return [200, [...this.table.issues.values()]];
    const key = request.headers['idempotency-key'];
    if (typeof key !== 'string') return [400, 'A write needs an Idempotency-Key header'];
    const body = method === 'DELETE' ? undefined : await json(request);
    const write = this.writes.get(key) ?? { reply: this.#apply(method, id, body), arrivals: 0 };
    write.arrivals++;
    this.writes.set(key, write);
    await this.#delay();
    return write.reply;
  }

  #apply(method: string | undefined, id: string | undefined, body: unknown): Reply {
    if (this.switches.refuse) return [403, 'The server is set to refuse writes'];
    if (method === 'POST' && !id) return this.table.create(body);
    if (method === 'PATCH' && id) return this.table.update(Number(id), body);
    return method === 'DELETE' && id ? this.table.delete(Number(id)) : [405, 'No such method'];
  }

  #delay(): Promise<void> {
    return new Promise((resolve) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#heldReplies.delete(release);
        resolve();
      };
      const timer = setTimeout(release, this.switches.delay);
      this.#heldReplies.add(release);
    });
  }

  /** Moves one of the newest issues on, where a visitor is likely to see it. */
  #editAsColleague(): void {
    const newest = [...this.table.issues.values()].slice(-30);
    const issue = newest[Math.floor(Math.random() * newest.length)];
    const status = issue && STATUSES[(STATUSES.indexOf(issue.status) + 1) % STATUSES.length];
    if (issue) this.table.update(Number(issue.id), { status });
  }
}
