import { type Assignee, type Issue, type Label, STATUSES } from '../issue.js';

/** By team, what it looks after. */
const PARTS: Record<string, string[]> = {
  Accounts: ['password reset', 'the invitation email', 'single sign-on', 'the profile page', 'session renewal'],
  Billing: ['the invoice preview', 'proration', 'the checkout form', 'tax calculation', 'the usage report'],
  Editor: ['undo history', 'the table toolbar', 'image upload', 'the comment sidebar', 'pasting from a spreadsheet'],
  Mobile: ['the share sheet', 'pull to refresh', 'the notification inbox', 'the photo picker', 'the home widget'],
  Platform: ['the export job', 'webhook delivery', 'the audit log', 'rate limiting', 'the nightly backup'],
  Search: ['autocomplete', 'the filter panel', 'result ranking', 'the saved search list', 'spelling correction'],
};

const COLORS = {
  bug: '#e5534b',
  feature: '#8b6cf0',
  performance: '#2f9fd8',
  accessibility: '#2aa56f',
  regression: '#e0a030',
};

export const ASSIGNEES: readonly Assignee[] = Object.keys(PARTS).map((name, i) => ({ id: i + 1, name }));
export const LABELS: readonly Label[] = Object.entries(COLORS).map(([name, color], i) => ({ id: i + 1, name, color }));

/** A title's pattern, and the label that goes with it. */
const KINDS = [
  ['# crashes', 'bug'],
  ['# shows stale data', 'bug'],
  ['# loses its state', 'bug'],
  ['# fails silently', 'bug'],
  ['# is slow', 'performance'],
  ['Cut the memory use of #', 'performance'],
  ['# cannot be reached by keyboard', 'accessibility'],
  ['Screen readers skip #', 'accessibility'],
  ['Add a progress indicator to #', 'feature'],
  ['Let admins turn off #', 'feature'],
];

const SETTINGS = [
  'in Safari', 'in Firefox', 'on tablets', 'in dark mode', 'in large workspaces', 'for guests', 'behind a proxy',
  'after a time zone change', 'on slow connections', 'in right-to-left languages', 'during onboarding', 'in trials',
];

const NOTES = [
  'It was first seen in the beta channel.',
  'Support has had several reports this week.',
  'Reloading the page works around it.',
  'The staging environment shows it too.',
  'It needs a short design review first.',
];

const MINUTE = 60_000;

/** The same issues in every run, the newest of them from just before `now`. */
export function madeUpIssues(count: number, now = Date.now()): Issue[] {
  let seed = 7;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const pick = <V>(list: readonly V[]): V => list[Math.floor(random() * list.length)];

  return Array.from({ length: count }, (_, i) => {
    const assignee = pick(ASSIGNEES);
    const [pattern, label] = pick(KINDS);
    const title = `${pattern.replace('#', pick(PARTS[assignee.name]))} ${pick(SETTINGS)}`;
    const labels = label !== 'feature' && random() < 0.15 ? [label, 'regression'] : [label];
    const age = (count - i + random()) * 47 * MINUTE;
    return {
      id: i + 1,
      title: title[0].toUpperCase() + title.slice(1),
      description: `${pick(NOTES)} It matters most ${pick(SETTINGS)}.`,
      status: random() < 0.7 * (1 - i / count) ? 'Done' : pick(STATUSES),
      priority: Math.floor(random() ** 1.6 * 4),
      assigneeId: assignee.id,
      labelIds: LABELS.filter(({ name }) => labels.includes(name)).map(({ id }) => id),
      createdAt: new Date(now - age).toISOString(),
      updatedAt: new Date(now - age * random()).toISOString(),
      rev: now,
    };
  });
}
