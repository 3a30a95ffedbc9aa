import { z } from 'zod';
import { LARGEST_DEMAND } from '../../dgp/demand-config.js';
import { FORECAST_FLOOR as FLOOR, squash } from '../../env/encoding.js';
import { OUTLOOK_FEATURES, writeOutlook } from '../../env/outlook-features.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { numberIn, trueOrFalse, wholeIn } from '../../validate.js';
import { type Config, longestLeadTime } from './config.js';
import type { ObservationBatch } from './observation.js';
import { costRatio, type OrderScale } from './order-scale.js';

/** All that fixes the meaning of a feature vector. Agent files store it. */
export interface FeatureSpec {
  /** The forecast and MSE that read as 0. */
  centreForecast: number;
  centreMse: number;
  /** How many pipeline entries are shown, with the stock on hand. Under backorders only their sum matters, so none. */
  pipelineSlots: number;
  /** Whether alpha, the lead time and the cost ratio are shown, which they are when episodes differ in them. */
  showsSetting: boolean;
  /** Whether season and trend are shown. */
  showsOutlook?: boolean;
  /** Whether it is shown that the last period sold out. */
  showsSoldOut?: boolean;
}

export function featureSpec({ base, varies, extremes, engine }: SettingPicker<Config>): FeatureSpec {
  return {
    centreForecast: base.demand.mean,
    centreMse: base.demand.sd ** 2,
    pipelineSlots: base.lostSales ? longestLeadTime(extremes) : 0,
    showsSetting: varies,
    ...(engine.shape.seasonLength && { showsOutlook: true }),
    ...(base.censored && { showsSoldOut: true }),
  };
}

export const featureSpecSchema = z.object({
  centreForecast: numberIn(0, LARGEST_DEMAND),
  centreMse: numberIn(0, 1e18),
  pipelineSlots: wholeIn(0, 1000),
  showsSetting: trueOrFalse,
  showsOutlook: trueOrFalse.optional(),
  showsSoldOut: trueOrFalse.optional(),
});

/** Turns observations into the flat, scaled numbers that a network reads. */
export class Features {
  readonly size: number;
  private readonly logForecast: number;
  private readonly logDispersion: number;
  /** Lanes that share demand come one after another, so the last forecast and MSE are kept with their features. */
  private readonly last = new Float64Array(4).fill(-1);

  constructor(readonly spec: FeatureSpec) {
    this.size =
      7 +
      spec.pipelineSlots +
      (spec.showsSetting ? 3 : 0) +
      (spec.showsSoldOut ? 1 : 0) +
      (spec.showsOutlook ? OUTLOOK_FEATURES : 0);
    this.logForecast = Math.log(spec.centreForecast + FLOOR);
    this.logDispersion = Math.log(spec.centreMse + FLOOR) - this.logForecast;
  }

  /** Writes one lane's features from `out[at]` on. `reading` must have read that lane. */
  write(
    batch: ObservationBatch,
    lane: number,
    reading: OrderScale,
    out: Float32Array | Float64Array,
    at: number,
  ): void {
    const setting = batch.settings[lane];
    const { forecast, mse, scale, surplus } = reading;
    const { last } = this;
    if (forecast !== last[0] || mse !== last[1]) this.readDemand(forecast, mse);
    const usefulPeriods = Math.max(0, batch.periodsLeft[lane] - setting.leadTime);
    out[at] = last[2];
    out[at + 1] = last[3];
    out[at + 2] = 3 / scale - 1.5;
    out[at + 3] = 3 / (1 + usefulPeriods / 60) - 1.7;
    out[at + 4] = 3 / (1 + usefulPeriods / 4) - 0.4;
    out[at + 5] = squash(surplus / scale);
    out[at + 6] = squash(
      (setting.lostSales ? batch.onHand[lane] - forecast : batch.inventoryPosition[lane]) /
        (scale + (setting.lostSales ? 0 : setting.leadTime * forecast)),
    );
    const { pipelineSlots, showsSetting } = this.spec;
    // Newest first, so that a slot means the same at every lead time.
    for (let age = 0; age < pipelineSlots; age++) {
      const slot = setting.leadTime - 1 - age;
      out[at + 7 + age] =
        slot < 0 ? 0 : squash((2 * (batch.pipeline[lane * batch.pipelineStride + slot] - forecast)) / scale);
    }
    if (showsSetting) writeSetting(setting, out, at + 7 + pipelineSlots);
    if (this.spec.showsSoldOut) out[at + 7 + pipelineSlots + (showsSetting ? 3 : 0)] = batch.soldOut?.[lane] ?? 0;
    if (this.spec.showsOutlook)
      writeOutlook(batch, lane, setting.demand, setting.leadTime, out, at + this.size - OUTLOOK_FEATURES);
  }

  private readDemand(forecast: number, mse: number): void {
    const { last } = this;
    const logForecast = Math.log(forecast + FLOOR);
    last[0] = forecast;
    last[1] = mse;
    last[2] = 0.6 * (logForecast - this.logForecast);
    last[3] = Math.log(mse + FLOOR) - logForecast - this.logDispersion;
  }
}

function writeSetting(setting: Config, out: Float32Array | Float64Array, at: number): void {
  out[at] = 7 * Math.sqrt(setting.demand.alpha) - 2.2;
  out[at + 1] = Math.log((setting.leadTime + 1) / 6);
  out[at + 2] = Math.log(costRatio(setting) / 9);
}
