import { InputError } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import type { Collected } from '../collect/collection.js';
import { limits } from '../limits.js';
import type { Timeline } from '../time/timeline.js';
import { counted, figure } from '../wording.js';
import type { Spans } from './spans.js';

/** Each item's demand per period after the rule for returns; NaN where the file has no value. */
export interface Sums {
  /** Item i has the periods from `starts[i]` on, at `offsets[i]` up to `offsets[i + 1]` of `cells`. */
  cells: Float64Array;
  offsets: Float64Array;
  starts: Int32Array;
  returns: number;
  repeats: number;
  raw: number;
  gross: number;
}

function refuseMostlyNegative(negatives: number, nonZero: number, { returns }: ReadOptions): void {
  if (returns !== undefined || negatives < 3 || negatives <= nonZero / 2) return;
  throw new InputError(
    `${figure(negatives)} of the ${figure(nonZero)} quantities other than 0 are negative, as in a list of stock movements. Set \`returns\` to demand if those are the demand, or to net if they are returns.`,
  );
}

/** With `whole`, every series covers all of the file's periods. */
export function addUp({ collection }: Collected, timeline: Timeline, spans: Spans, whole: boolean): Sums {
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

  const cells = new Float64Array(offsets[items]).fill(Number.NaN);
  const rule = collection.options.returns;
  let [returns, repeats, raw, gross] = [0, 0, 0, 0];
  collection.observations.each((group, label, value) => {
    const period = timeline.periodOf(label);
    if (period < 0) return;
    const item = spans.itemOf[group];
    const at = offsets[item] + period - starts[item];
    raw += value;
    if (value < 0) returns++;
    else gross += value;
    const demand = rule === 'demand' ? Math.max(0, -value) : rule === 'ignore' ? Math.max(0, value) : value;
    if (Number.isNaN(cells[at])) cells[at] = demand;
    else {
      cells[at] += demand;
      repeats++;
    }
  });
  refuseMostlyNegative(returns, spans.values - spans.zeros, collection.options);
  return { cells, offsets, starts, returns, repeats, raw, gross };
}
