import { InputError } from '../../../errors.js';
import type { Reading } from '../../history.js';
import { likeness } from '../cells/text.js';
import type { Collected } from '../collect/collection.js';
import type { Timeline } from '../time/timeline.js';

/** Where each item's values lie, and what the values are like as a whole. */
export interface Spans {
  ids: string[];
  itemOf: Int32Array;
  /** An item with no value has `last` -1. */
  first: Int32Array;
  last: Int32Array;
  values: number;
  zeros: number;
  negatives: number;
  /** The sums of all values, and of the positive ones. */
  raw: number;
  gross: number;
  /** Values that `fromDate` and `toDate` leave out. */
  outside: number;
  timeOrder: Reading['timeOrder'];
}

function itemsOf({ ids, idsDiffer }: Collected): Pick<Spans, 'ids' | 'itemOf'> {
  if (idsDiffer) return { ids, itemOf: new Int32Array(ids.length).map((_, at) => at) };
  const items = new Map<string, number>();
  const spelt: string[] = [];
  const itemOf = Int32Array.from(ids, (id) => {
    const like = likeness(id);
    if (!items.has(like)) items.set(like, spelt.push(id) - 1);
    return items.get(like) as number;
  });
  return { ids: spelt, itemOf };
}

export function findSpans(collected: Collected, timeline: Timeline): Spans {
  const { collection } = collected;
  const { ids, itemOf } = itemsOf(collected);
  const first = new Int32Array(ids.length).fill(timeline.periods);
  const last = new Int32Array(ids.length).fill(-1);
  const previous = new Float64Array(itemOf.length).fill(Number.NaN);
  // Fields of an object hold fractions without a new box for each.
  const sums = { raw: 0, gross: 0 };
  let [values, zeros, negatives, outside, rises, falls] = [0, 0, 0, 0, 0, 0];
  collection.observations.each((group, label, value) => {
    const period = timeline.periodOf(label);
    if (period < 0) {
      outside++;
      return;
    }
    const item = itemOf[group];
    if (period < first[item]) first[item] = period;
    if (period > last[item]) last[item] = period;
    const moment = timeline.momentOf(label);
    if (moment > previous[group]) rises++;
    if (moment < previous[group]) falls++;
    previous[group] = moment;
    if (value === 0) zeros++;
    if (value < 0) negatives++;
    else sums.gross += value;
    sums.raw += value;
    values++;
  });
  if (values === 0) throw new InputError('No demand cell has a value. Check `quantityColumn` and `headerRow`.');
  const timeOrder = falls === 0 ? 'oldest-first' : rises === 0 ? 'newest-first' : 'unsorted';
  return { ids, itemOf, first, last, values, zeros, negatives, ...sums, outside, timeOrder };
}

/**
 * Whether rows are transactions. A table of periods writes its zeros down, or has a row for nearly every period;
 * a log does neither.
 */
export function isLog({ transactions, labels }: Collected, spans: Spans, timeline: Timeline): boolean {
  if (!labels) return false;
  if (transactions) return true;
  if (spans.zeros >= 0.05 * spans.values) return false;
  const spanned = spans.last.reduce((sum, last, item) => sum + Math.max(0, last - spans.first[item] + 1), 0);
  const expected = spanned * timeline.ownPerPeriod;
  const slack = spans.ids.length * 2 * (timeline.ownPerPeriod - 1) + Math.max(1, 0.05 * expected);
  return timeline.dateOf !== undefined && (spans.values < expected - slack || spans.values > expected * 1.05 + 1);
}
