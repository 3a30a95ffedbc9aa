// In a list of stock movements the issues are negative, and a positive is either a reversal of one or a receipt.
import type { ReadOptions } from '../../history.js';
import type { Collection } from '../collect/collection.js';
import type { Observations } from '../collect/observations.js';
import { Doubt } from '../doubt.js';
import type { Timeline } from '../time/timeline.js';
import { figure } from '../wording.js';
import type { Spans } from './spans.js';
import type { Tally } from './whole-demand.js';

/** Receipts make up for the issues in the long run, and reversals fall well short of them. */
const SHARE_OF_RECEIPTS = 0.75;

export function refuseMostlyNegative({ negatives, values, zeros }: Spans, { returns }: ReadOptions): void {
  if (returns !== undefined || negatives < 3 || negatives <= (values - zeros) / 2) return;
  throw new Doubt(
    `${figure(negatives)} of the ${figure(values - zeros)} quantities other than 0 are negative, as in a list of stock movements whose issues are the demand.`,
    [{ returns: 'demand' }],
  );
}

/** The positive values to net against the issues. Those of a kind that no word explains are told by their sizes. */
export function findReversals(
  { positives, observations, groupCount, options }: Collection,
  spans: Spans,
): Observations[] {
  if (positives.size === 0 || options.positives === 'ignore') return [];
  const largestIssue = new Float64Array(groupCount);
  observations.each((group, _, value) => {
    largestIssue[group] = Math.max(largestIssue[group], -value);
  });
  return [...positives].flatMap(([kind, { values, areReversals }]) => {
    if (options.positives === 'net' || areReversals) return [values];
    if (areReversals === false) return [];
    let [total, larger] = [0, 0];
    values.each((group, _, value) => {
      total += value;
      if (value > largestIssue[group]) larger++;
    });
    const areFew = total < SHARE_OF_RECEIPTS * (spans.gross - spans.raw);
    if (areFew && larger === 0) return [values];
    if (!areFew || larger === values.size || kind !== '') return [];
    throw new Doubt('The positive quantities may be reversals of issues, or receipts.', [
      { positives: 'net' },
      { positives: 'ignore' },
    ]);
  });
}

/** A reversal is netted within its period, since taking it from an earlier one would let that period see the future. */
export function refuseLateReversals(
  { gross, raw }: Spans,
  { netted, clipped }: Tally,
  timeline: Timeline,
  options: ReadOptions,
): void {
  const [reversed, unmatched] = [gross - raw - netted, clipped - netted];
  if (options.returns !== 'demand' || options.periodLength || timeline.periodLength !== 'day') return;
  if (reversed < 1e-6 || unmatched <= reversed / 2) return;
  throw new Doubt(
    `Of ${figure(reversed)} units reversed, ${figure(unmatched)} come on a later day than their issue, so days cannot net them. A stated length of period is taken as it is.`,
    [{ periodLength: 'month' }],
  );
}
