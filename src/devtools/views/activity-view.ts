import type { Interval } from '../../store/ticks/ticker.js';
import { type ActivityBucket, BUCKET_MS, BUCKETS } from '../probes/activity-history.js';
import type { IndexProbe } from '../probes/index-probe.js';
import { element, setAttribute, setText, svgElement } from '../ui/dom.js';
import { countText, timeText } from '../ui/value-text.js';
import type { PanelView, ViewContext } from './panel-view.js';

type Quantity = Exclude<keyof ActivityBucket, 'number'>;

interface Lane {
  readonly quantity: Quantity;
  readonly title: string;
  readonly meaning: string;
  /** How much of a bucket's width its bar fills. */
  readonly width: number;
  figure(index: IndexProbe): number;
}

const LANES: readonly Lane[] = [
  {
    quantity: 'writes',
    title: 'Writes',
    meaning: 'a second',
    width: 0.7,
    figure: ({ history }) => history.writesPerSecond,
  },
  {
    quantity: 'unrefreshed',
    title: 'Unrefreshed',
    meaning: 'not searchable yet',
    width: 1,
    figure: ({ unrefreshed }) => unrefreshed,
  },
  {
    quantity: 'waiters',
    title: 'Waiters',
    meaning: 'waiting for a refresh',
    width: 1,
    figure: ({ engine }) => engine.refresher.waiters.size,
  },
  {
    quantity: 'refreshes',
    title: 'Refreshes',
    meaning: 'ticks and forced ones',
    width: 0.25,
    figure: ({ engine }) => engine.refresher.total,
  },
];

function intervalText(interval: Interval): string {
  if (interval === 'frame') return 'each frame';
  return interval < 0 ? 'never' : `${countText(interval)} ms`;
}

const COUNTS: Readonly<Record<string, (index: IndexProbe) => string>> = {
  Documents: ({ engine }) => countText(engine.documents.translog.size),
  Searchable: ({ engine }) => countText(engine.refresher.segments.count),
  'Old versions': ({ engine }) => countText(engine.refresher.segments.deleted),
  Segments: ({ engine }) => countText(engine.refresher.segments.view.segments.length),
  'Refresh interval': ({ engine }) => intervalText(engine.refresher.settings.interval),
  'Forced refreshes': ({ engine }) => countText(engine.refresher.forced),
  'Last refresh took': ({ refreshTime }) => (refreshTime === undefined ? '–' : timeText(refreshTime)),
};

/** A bar for each bucket, in a box of `BUCKETS` by 100 whose right edge is the present. The highest fills the box. */
function barsPath(buckets: readonly ActivityBucket[], { quantity, width }: Lane): string {
  const peak = Math.max(...buckets.map((bucket) => bucket[quantity]));
  const firstNumber = (buckets.at(-1)?.number ?? 0) - BUCKETS + 1;
  const bars = buckets.map((bucket, i) => {
    if (!bucket[quantity]) return '';
    const height = quantity === 'refreshes' ? 100 : Math.ceil((92 * bucket[quantity]) / peak);
    // A level lasted through the buckets before it that a late timer left without a sample.
    const from = width === 1 && buckets[i - 1]?.[quantity] ? buckets[i - 1].number + 1 : bucket.number;
    return `M${from - firstNumber} 100v${-height}h${bucket.number - from + width}V100z`;
  });
  return bars.join('');
}

/** The counts of an index, and the timeline of its writes, waiters and ticks. */
export function activityView({ index }: ViewContext): PanelView {
  const counts = Object.entries(COUNTS).map(([title, read]) => {
    const value = element('dd');
    return { read, value, node: element('div', {}, element('dt', {}, title), value) };
  });
  const lanes = LANES.map((lane) => {
    const path = svgElement('path');
    const figure = element('span');
    const name = element('span', {}, element('b', {}, lane.title), ' ', element('small', {}, lane.meaning));
    const box = { viewBox: `0 0 ${BUCKETS} 100`, preserveAspectRatio: 'none', 'aria-hidden': 'true' };
    const node = element('div', { class: `lane ${lane.quantity}` }, name, svgElement('svg', box, path), figure);
    return { lane, path, figure, node };
  });
  const ends = [`${(BUCKETS * BUCKET_MS) / 1000} seconds ago`, 'now'].map((text) => element('span', {}, text));

  return {
    element: element(
      'div',
      { class: 'activity' },
      element('dl', {}, ...counts.map(({ node }) => node)),
      element('figure', {}, ...lanes.map(({ node }) => node), element('figcaption', {}, ...ends)),
    ),
    update() {
      for (const { read, value } of counts) setText(value, read(index));
      for (const { lane, path, figure } of lanes) {
        setAttribute(path, 'd', barsPath(index.history.buckets, lane));
        setText(figure, countText(lane.figure(index)));
      }
    },
  };
}
