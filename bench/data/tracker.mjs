// A made-up issue tracker in three tables, and a feed on all of them.
import { fixture } from './fixture.mjs';
import { seeded } from './random.mjs';

const ISSUES = 100_000;
const USERS = 1000;
const COMMENTS = 300_000;
const PROJECTS = 20;

/** Half the lists are a project's issues by assignee name; half are those with a pinned comment, by priority. */
export const trackerLists = Array.from({ length: PROJECTS }, (_, n) => ({ project: `p${n}`, pinned: n % 2 === 1 }));

function makers(seed) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random() * limit);
  return {
    below,
    user: (n) => ({ id: `u${n}`, name: `user${String(below(1e6)).padStart(6, '0')}` }),
    issue: (n) => ({ id: `i${n}`, project: `p${n % PROJECTS}`, priority: below(1e6), assigneeId: `u${below(USERS)}` }),
    // Only an issue's first comment can be pinned, so that a join on it gives each issue once.
    comment: (n) => ({ id: `c${n}`, issueId: `i${n % ISSUES}`, votes: below(50), pinned: n < ISSUES && !below(4) }),
  };
}

export const trackerTables = () => fixture('tracker', () => {
  const { user, issue, comment } = makers(89);
  const table = (length, make) => Array.from({ length }, (_, n) => make(n));
  return { users: table(USERS, user), issues: table(ISSUES, issue), comments: table(COMMENTS, comment) };
})();

/** 100 ticks of 1,000 writes: 5 users are renamed, 450 issues change, and 545 comments change, come or go. */
export const trackerBatches = () => fixture('tracker-batches', () => {
  const { below, user, issue, comment } = makers(97);
  const distinct = (count, limit) => {
    const numbers = new Set();
    while (numbers.size < count) numbers.add(below(limit));
    return [...numbers];
  };
  const run = (start, count) => Array.from({ length: count }, (_, n) => start + n);
  const stable = COMMENTS - 100 * 45;
  return run(0, 100).map((tick) => ({
    users: { inserts: [], updates: distinct(5, USERS).map(user), deletes: [] },
    issues: { inserts: [], updates: distinct(450, ISSUES).map(issue), deletes: [] },
    comments: {
      inserts: run(COMMENTS + tick * 200, 200).map(comment),
      updates: distinct(300, stable).map(comment),
      deletes: run(stable + tick * 45, 45).map((n) => `c${n}`),
    },
  }));
})();
