export const STATUSES = ['Backlog', 'To do', 'In progress', 'In review', 'Done'] as const;
/** An issue's `priority` is its position here. */
export const PRIORITIES = ['Low', 'Medium', 'High', 'Urgent'] as const;

/** A team that issues are given to. */
export interface Assignee {
  id: number;
  name: string;
}

export interface Label {
  id: number;
  name: string;
  color: string;
}

export interface Issue {
  /** A number from the server, or a string until it has given one. */
  id: number | string;
  title: string;
  description: string;
  status: (typeof STATUSES)[number];
  priority: number;
  assigneeId: number;
  labelIds: number[];
  createdAt: string;
  updatedAt: string;
  /** The server raises it with each change. */
  rev: number;
}

/** What the page can make the server do. */
export interface Switches {
  /** Milliseconds by which the reply to a write is held back. */
  delay: number;
  refuse: boolean;
  offline: boolean;
  /** Whether simulated colleagues edit issues. */
  activity: boolean;
}
