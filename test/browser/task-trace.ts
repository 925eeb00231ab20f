import type { Page } from 'playwright-core';

/** One task of a page's main thread. */
export interface Task {
  ms: number;
  /** Less than `ms` by the time for which the thread waited, or the system ran something else. */
  cpuMs: number;
}

/** Durations are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  dur?: number;
  tdur?: number;
}

const TASKS = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];
const PROFILE = ['devtools.timeline', 'v8.execute', 'disabled-by-default-v8.cpu_profiler'];
const MARK = 'traced-thread';

/**
 * The page's tasks during `act`, from Chromium's trace, since a page can itself observe only those over 50 ms.
 * Given a `file`, it saves there a trace with a CPU profile for the developer tools, which slows the page down.
 */
export async function traceTasks(page: Page, act: () => Promise<unknown>, file?: string): Promise<Task[]> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, { path: file, categories: file ? [...TASKS, ...PROFILE] : TASKS });
  await act();
  await page.evaluate((name) => void performance.mark(name), MARK);
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;

  const thread = events.find(({ name }) => name === MARK);
  const tasks = events.filter(({ name, pid, tid }) => name === 'RunTask' && pid === thread?.pid && tid === thread.tid);
  if (!tasks.length) throw new Error("Chromium's trace has no tasks of the page.");
  return tasks.map(({ dur = 0, tdur = 0 }) => ({ ms: dur / 1000, cpuMs: tdur / 1000 }));
}
