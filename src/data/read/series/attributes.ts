import { show } from '../../../errors.js';
import type { History, PeriodLength } from '../../history.js';
import { unitIn } from '../cells/headers.js';
import type { Collected } from '../collect/collection.js';
import { type Observations, UNDATED } from '../collect/observations.js';
import { daysIn } from '../time/spacing.js';
import { AFTER, type Timeline } from '../time/timeline.js';
import { counted } from '../wording.js';
import { runningMedian } from './running-median.js';

/** Values as the file has them, and what turns one into the item's field. */
type Stated = [Observations, (value: number) => number];

function attach(
  field: 'leadTime' | 'price',
  stated: Stated[],
  items: (History | undefined)[],
  itemOf: Int32Array,
  timeline: Timeline,
): void {
  const each = (visit: (item: number, period: number, value: number) => void): void => {
    for (const [observations, convert] of stated) {
      observations.each((group, label, value) => {
        const period = label === UNDATED ? 0 : timeline.periodOf(label);
        if (period !== AFTER) visit(itemOf[group], Math.max(0, period), convert(value));
      });
    }
  };
  const next = new Int32Array(items.length + 1);
  each((item) => next[item + 1]++);
  for (let item = 0; item < items.length; item++) next[item + 1] += next[item];
  const periods = new Int32Array(next[items.length]);
  const values = new Float64Array(periods.length);
  each((item, period, value) => {
    periods[next[item]] = period;
    values[next[item]++] = value;
  });
  for (const [at, item] of items.entries()) {
    const [from, to] = [next[at - 1] ?? 0, next[at]];
    if (!item || from === to) continue;
    const revisions = runningMedian(periods.subarray(from, to), values.subarray(from, to));
    item[field] = revisions[revisions.length - 1].value;
    if (revisions.length > 1 || revisions[0].period > item.start)
      item.revisions = { ...item.revisions, [field]: revisions };
  }
}

function inPeriods(wait: number, unit: PeriodLength | undefined, length: PeriodLength | undefined): number {
  // The allowance lets 31 days be one month, and 92 a quarter.
  const allowance = length && daysIn[length] > 30 && unit === 'day' && wait > 1 ? 1 : 0;
  const periods = unit && length ? (wait - allowance) * (daysIn[unit] / daysIn[length]) : wait;
  return Math.max(0, Math.ceil(periods - 1e-9));
}

/** Gives each item the median price and lead time of its rows, and returns what there is to say about them. */
export function attachAttributes(
  items: (History | undefined)[],
  itemOf: Int32Array,
  { columns, collection }: Collected,
  timeline: Timeline,
): string[] {
  if (columns.price === undefined && columns.leadTime === undefined) return [];
  const length = timeline.periodLength;
  const { leadTimeUnit } = collection.options;
  const headerUnit = leadTimeUnit === 'period' ? undefined : (leadTimeUnit ?? unitIn(columns.leadTime ?? ''));
  const units = [...collection.leadTimes.keys()].map((unit) => unit ?? headerUnit);
  const waits = [...collection.leadTimes.values()].flatMap((observations, at): Stated[] =>
    units[at] && !length ? [] : [[observations, (wait) => inPeriods(wait, units[at], length)]],
  );
  attach('leadTime', waits, items, itemOf, timeline);
  attach('price', [[collection.prices, (price) => price]], items, itemOf, timeline);

  const lacking = (field: 'price' | 'leadTime'): string => {
    const count = items.filter((item) => item && item[field] === undefined).length;
    return count > 0 ? `; none for ${counted(count, 'item')}` : '';
  };
  const several = collection.rows > items.length ? " (each item's median)" : '';
  const notes = columns.price === undefined ? [] : [`Prices from ${show(columns.price)}${several}${lacking('price')}.`];
  if (columns.leadTime === undefined) return notes;
  const stated = units.find(Boolean);
  if (stated && !length)
    return [
      ...notes,
      `Lead times in ${show(columns.leadTime)} are in ${stated}s, and are not used until \`periodLength\` says how long a period is.`,
    ];
  const unit = `${length ?? 'period'}s`;
  const assumed = leadTimeUnit
    ? `in ${unit}`
    : `taken to be in ${unit}, as it names no unit (\`leadTimeUnit\` gives one)`;
  notes.push(
    `Lead times from ${show(columns.leadTime)}${several}, ${stated ? `rounded up to ${unit}` : assumed}${lacking('leadTime')}.`,
  );
  const longest = items.reduce((most, item) => Math.max(most, item?.leadTime ?? 0), 0);
  if (
    stated ||
    leadTimeUnit ||
    length === 'day' ||
    longest < Math.max(7, Math.min(timeline.periods, 730 / daysIn[length ?? 'day']))
  )
    return notes;
  return [
    ...notes,
    `Warning: ${show(columns.leadTime)} reaches ${longest} ${unit}, in a file of ${timeline.periods}. If it counts days, set \`leadTimeUnit\` day.`,
  ];
}
