// The mean and variance of demand over the coming periods, under season and trend.
import type { SeasonalColumns } from './demand-columns.js';
import type { DemandConfig } from './demand-config.js';
import { varianceFactor } from './smoothing.js';

/** Reads one path at a time. It is exact while the level stays above 0, no variance is lifted and no smoothed index comes round again. */
export class Outlook {
  /** Each period's mean demand, this one's first. It may be longer than the periods that were read. */
  means = new Float64Array(0);
  /** The variance of their sum, for an MSE of 1 before the season. */
  spread = 0.5;
  /** The state in which demand with neither season nor trend has the same mean and variance over these periods. */
  forecast = 0.5;
  mse = 0.5;

  /** `means` is filled for `reach` periods. */
  read(columns: SeasonalColumns, at: number, demand: DemandConfig, periods: number, reach = periods): this {
    const { alpha, damping = 1, trendAlpha = 0 } = demand;
    const { season, seasonStride: stride } = columns;
    const first = at * stride;
    if (this.means.length < reach) this.means = new Float64Array(reach);
    const { means } = this;
    let total = 0;
    for (
      let ahead = 0, level = columns.forecast[at] / season[first], growth = columns.trend[at];
      ahead < reach;
      ahead++
    ) {
      means[ahead] = season[first + (ahead % stride)] * Math.max(0, level);
      if (ahead < periods) total += means[ahead];
      growth *= damping;
      level += growth;
    }
    // An error counts once itself, and again in each later period through the level and through the trend.
    let spread = 0;
    for (let ahead = periods - 1, throughLevel = 0, throughTrend = 0; ahead >= 0; ahead--) {
      const index = season[first + (ahead % stride)];
      const weight = 1 + (alpha * (throughLevel + trendAlpha * throughTrend)) / index;
      spread += index * weight * weight;
      throughLevel += index;
      throughTrend = damping * (throughLevel + throughTrend);
    }
    this.spread = spread;
    this.forecast = total / periods;
    this.mse = ((columns.mse[at] / season[first]) * spread) / varianceFactor(periods, alpha);
    return this;
  }
}
