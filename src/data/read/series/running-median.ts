import type { Revision } from '../../history.js';

/**
 * The lower median of the values up to each period, wherever it changes. It is a value that really occurred, and does
 * not depend on the order of the rows.
 */
export function runningMedian(periods: Int32Array, values: Float64Array): Revision[] {
  if (values.length === 0) return [];
  if (values.every((value) => value === values[0]))
    return [{ period: periods.reduce((first, period) => Math.min(first, period)), value: values[0] }];
  const distinct = Float64Array.from(new Set(values)).sort();
  const rankOf = new Map(Array.from(distinct, (value, rank) => [value, rank]));
  const counts = new Int32Array(distinct.length);
  const order = Array.from(periods.keys()).sort((a, b) => periods[a] - periods[b]);
  const revisions: Revision[] = [];
  let [median, below] = [0, 0];
  for (const [seen, at] of order.entries()) {
    const rank = rankOf.get(values[at]) as number;
    counts[rank]++;
    if (rank < median) below++;
    if (periods[order[seen + 1]] === periods[at]) continue;
    while (below > seen >> 1) below -= counts[--median];
    while (below + counts[median] <= seen >> 1) below += counts[median++];
    if (revisions.at(-1)?.value !== distinct[median]) revisions.push({ period: periods[at], value: distinct[median] });
  }
  return revisions;
}
