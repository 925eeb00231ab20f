import type { ServerChange } from 'neartime/sync';
import { z } from 'zod';
import { type Issue, PRIORITIES, STATUSES } from '../issue.js';
import { ASSIGNEES, LABELS } from './made-up-issues.js';

/** What a client may set. All else that it sends is dropped. */
const Fields = z.object({
  title: z.string().trim().min(1).max(200),
  description: z.string().max(10_000),
  status: z.enum(STATUSES),
  priority: z.number().int().min(0).max(PRIORITIES.length - 1),
  assigneeId: z.literal(ASSIGNEES.map(({ id }) => id)),
  labelIds: z.array(z.literal(LABELS.map(({ id }) => id))),
});

export type Reply = readonly [status: number, body?: unknown];

const NOT_FOUND: Reply = [404, 'The issue no longer exists'];

const invalid = ({ issues: [{ path, message }] }: z.ZodError): Reply => [422, `${path.join('.')}: ${message}`];

/** The server's issues, in memory. */
export class IssueTable {
  readonly issues: Map<number, Issue>;
  readonly #announce: (change: ServerChange<Issue>) => void;
  #nextId: number;
  /** Starts from the clock, so that a restarted server is newer than what a browser has stored. */
  #rev = Date.now();

  constructor(issues: readonly Issue[], announce: (change: ServerChange<Issue>) => void) {
    this.issues = new Map(issues.map((issue) => [Number(issue.id), issue]));
    this.#nextId = issues.length + 1;
    this.#announce = announce;
  }

  create(body: unknown): Reply {
    const { data, error } = Fields.safeParse(body);
    if (error) return invalid(error);
    return [201, this.#store({ id: this.#nextId++, ...data, createdAt: new Date().toISOString() })];
  }

  update(id: number, body: unknown): Reply {
    const issue = this.issues.get(id);
    const { data, error } = Fields.partial().safeParse(body);
    if (!issue) return NOT_FOUND;
    return error ? invalid(error) : [200, this.#store({ ...issue, ...data })];
  }

  delete(id: number): Reply {
    if (this.issues.delete(id)) this.#announce({ delete: id, version: ++this.#rev });
    return [204];
  }

  #store(fields: Omit<Issue, 'updatedAt' | 'rev'>): Issue {
    const issue = { ...fields, updatedAt: new Date().toISOString(), rev: ++this.#rev };
    this.issues.set(Number(issue.id), issue);
    this.#announce({ put: issue });
    return issue;
  }
}
