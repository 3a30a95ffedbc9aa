import { InputError } from '../../../errors.js';
import type { Collected } from '../collect/collection.js';
import type { Observations } from '../collect/observations.js';
import { limits } from '../limits.js';
import type { Timeline } from '../time/timeline.js';
import { counted, figure } from '../wording.js';
import type { Spans } from './spans.js';

/** How many periods are added up at a time, where the file's order allows that. */
const BATCH = 1 << 19;

/**
 * Visits each item's demand per period from `start` on, after the rule for returns and less its `reversals`.
 * It is NaN where the file has no value. With `whole`, every series covers all of the file's periods.
 * Returns the number of values that were added to another.
 */
export function addUp(
  { collection }: Collected,
  { timeline, spans, whole }: { timeline: Timeline; spans: Spans; whole: boolean },
  reversals: Observations[],
  visit: (item: number, start: number, sums: Float64Array) => void,
): number {
  const { observations, groupCount, options } = collection;
  const items = spans.ids.length;
  const starts = whole ? new Int32Array(items) : spans.first;
  const offsets = new Float64Array(items + 1);
  for (let item = 0; item < items; item++) {
    const length = spans.last[item] < 0 ? 0 : whole ? timeline.periods : spans.last[item] - starts[item] + 1;
    offsets[item + 1] = offsets[item] + length;
  }
  if (offsets[items] > limits.values) {
    throw new InputError(
      `${counted(items, 'item')} over ${counted(timeline.periods, 'period')} make ${figure(offsets[items])} values, and the limit is ${figure(limits.values)}. Choose a longer \`periodLength\`, set \`fromDate\`, or check \`idColumns\`.`,
    );
  }

  const inBatches = observations.isGrouped && groupCount === items;
  const room = new Float64Array(Math.min(offsets[items], inBatches ? BATCH + timeline.periods : Infinity));
  const rule = options.returns;
  let repeats = 0;
  for (let from = 0, to = 0; from < items; from = to) {
    const base = offsets[from];
    while (to < items && offsets[to + 1] - base <= room.length) to++;
    const cells = room.fill(Number.NaN);
    const groups = inBatches ? [from, to] : [];
    const placeOf = (group: number, label: number): number => {
      const [item, period] = [spans.itemOf[group], timeline.periodOf(label)];
      return period < 0 ? -1 : offsets[item] - base + period - starts[item];
    };
    observations.each(
      (group, label, value) => {
        const at = placeOf(group, label);
        if (at < 0) return;
        const demand = rule === 'demand' ? Math.max(0, -value) : rule === 'ignore' ? Math.max(0, value) : value;
        if (Number.isNaN(cells[at])) cells[at] = demand;
        else {
          cells[at] += demand;
          repeats++;
        }
      },
      ...groups,
    );
    for (const some of reversals) {
      some.each(
        (group, label, value) => {
          const at = placeOf(group, label);
          if (at >= 0) cells[at] -= value;
        },
        ...groups,
      );
    }
    for (let item = from; item < to; item++) {
      if (offsets[item + 1] > offsets[item])
        visit(item, starts[item], cells.subarray(offsets[item] - base, offsets[item + 1] - base));
    }
  }
  return repeats;
}
