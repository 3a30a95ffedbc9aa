// Observations as the rows of numbers that go to the client.

import type { SettingPicker } from '../env/setting-picker.js';
import { type Config, longestLeadTime } from '../problems/inventory/config.js';
import { Features, featureSpec } from '../problems/inventory/features.js';
import type { ObservationBatch } from '../problems/inventory/observation.js';
import type { OrderScale } from '../problems/inventory/order-scale.js';
import type { Task } from './task.js';

export type Rows = Float32Array | Float64Array;

export interface ObservationRows {
  /** Numbers in a row. */
  readonly width: number;
  readonly array: Float32ArrayConstructor | Float64ArrayConstructor;
  /** The name of each entry of a raw row. Every slot of the pipeline is called `pipeline`. */
  readonly fields: readonly string[];
  /** The longest lead time that a row can describe. */
  readonly longestLeadTime: number;
  /** Writes the row of `lane`, which `reading` must have read if the row holds features. */
  write(batch: ObservationBatch, lane: number, reading: OrderScale, out: Rows): void;
}

function featureRows(settings: SettingPicker<Config>): ObservationRows {
  const features = new Features(featureSpec(settings));
  return {
    width: features.size,
    array: Float32Array,
    fields: [],
    longestLeadTime: settings.base.lostSales ? longestLeadTime(settings.extremes) : Infinity,
    write: (batch, lane, reading, out) =>
      features.write(batch, lane, reading, out as Float32Array, lane * features.size),
  };
}

function rawRows({ base, varies, extremes }: SettingPicker<Config>): ObservationRows {
  const slots = longestLeadTime(extremes);
  const showsTime = base.episodeEnd === 'terminate';
  const fields = [
    ...['inventoryPosition', 'onHand', 'backorders', 'forecast', 'mse'],
    ...(showsTime ? ['periodsLeft'] : []),
    ...(varies ? ['alpha', 'leadTime', 'penaltyCost'] : []),
    ...new Array<string>(slots).fill('pipeline'),
  ];
  return {
    width: fields.length,
    array: Float64Array,
    fields,
    longestLeadTime: slots,
    write(batch, lane, _, out) {
      const { pipeline, pipelineStride } = batch;
      let at = lane * fields.length;
      out[at++] = batch.inventoryPosition[lane];
      out[at++] = batch.onHand[lane];
      out[at++] = batch.backorders[lane];
      out[at++] = batch.forecast[lane];
      out[at++] = batch.mse[lane];
      if (showsTime) out[at++] = batch.periodsLeft[lane];
      if (varies) {
        const { demand, leadTime, penaltyCost } = batch.settings[lane];
        out[at++] = demand.alpha;
        out[at++] = leadTime;
        out[at++] = penaltyCost;
      }
      for (let slot = 0; slot < slots; slot++) {
        out[at++] = slot < pipelineStride ? pipeline[lane * pipelineStride + slot] : 0;
      }
    },
  };
}

export const observationRows = (form: Task['observation'], settings: SettingPicker<Config>): ObservationRows =>
  form === 'features' ? featureRows(settings) : rawRows(settings);
