// What networks see of season and trend, in any problem: how demand at various distances compares with that nearby.
import { type DemandColumns, isSeasonal } from '../dgp/demand-columns.js';
import type { DemandConfig } from '../dgp/demand-config.js';
import { Outlook } from '../dgp/outlook.js';
import { FORECAST_FLOOR } from './encoding.js';

/** Stretches of periods, each from its first up to but not including its last, counted from that in which an action takes effect. */
const STRETCHES = [0, 1, 2, 4, 8, 16];

/** This period, and one for each stretch. */
export const OUTLOOK_FEATURES = STRETCHES.length;

const outlook = new Outlook();

/** `delay` is the periods before an action takes effect. Demand without season and trend reads as zeros. */
export function writeOutlook(
  columns: DemandColumns,
  path: number,
  demand: DemandConfig,
  delay: number,
  out: Float32Array | Float64Array,
  at: number,
): void {
  if (!isSeasonal(columns)) {
    out.fill(0, at, at + OUTLOOK_FEATURES);
    return;
  }
  const { means, forecast } = outlook.read(columns, path, demand, delay + 1, delay + STRETCHES[OUTLOOK_FEATURES - 1]);
  // From -2 to 2, and near the log of the ratio where that is small.
  const contrast = (mean: number): number => (2 * (mean - forecast)) / (mean + forecast + FORECAST_FLOOR);
  out[at] = contrast(means[0]);
  for (let stretch = 1; stretch < OUTLOOK_FEATURES; stretch++) {
    let total = 0;
    for (let ahead = STRETCHES[stretch - 1]; ahead < STRETCHES[stretch]; ahead++) total += means[delay + ahead];
    out[at + stretch] = contrast(total / (STRETCHES[stretch] - STRETCHES[stretch - 1]));
  }
}
