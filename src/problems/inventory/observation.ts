import type { DemandState } from '../../dgp/smoothing.js';
import type { StockLanes } from '../../env/stock-lanes.js';
import type { Config } from './config.js';

/** What a policy sees before it orders. */
export interface Observation extends DemandState {
  /** On hand - backorders + everything in the pipeline. */
  inventoryPosition: number;
  onHand: number;
  backorders: number;
  /** The last `leadTime` orders, soonest first. The first arrives in this period. */
  pipeline: number[];
  /** Periods still to play, this one included; null when `episodeEnd` is 'truncate'. */
  periodsLeft: number | null;
  /** The episode's own setting, present only when episodes draw theirs from a population or from ranges. */
  setting?: Config;
}

/** Many observations as columns, one entry a lane. The arrays are live: read them, never write or keep them. */
export interface ObservationBatch {
  readonly size: number;
  readonly inventoryPosition: Float64Array;
  readonly onHand: Float64Array;
  readonly backorders: Float64Array;
  /** Lane i's pipeline starts at i × pipelineStride. */
  readonly pipeline: Float64Array;
  readonly pipelineStride: number;
  readonly forecast: Float64Array;
  readonly mse: Float64Array;
  /** Infinity when `episodeEnd` is 'truncate'. */
  readonly periodsLeft: Float64Array;
  readonly settings: readonly Config[];
}

/** A live view of some stock and its demand. */
export function batchOf(
  stock: StockLanes,
  { forecast, mse }: { forecast: Float64Array; mse: Float64Array },
  periodsLeft: Float64Array,
): ObservationBatch {
  const { inventoryPosition, onHand, backorders, pipeline, stride: pipelineStride, configs: settings } = stock;
  const size = onHand.length;
  return {
    size,
    inventoryPosition,
    onHand,
    backorders,
    pipeline,
    pipelineStride,
    forecast,
    mse,
    periodsLeft,
    settings,
  };
}

/** One lane of a batch, as a fresh plain object. */
export function observationAt(batch: ObservationBatch, lane: number, withSetting = false): Observation {
  const setting = batch.settings[lane];
  const pipeline = new Array<number>(setting.leadTime);
  for (let slot = 0; slot < pipeline.length; slot++)
    pipeline[slot] = batch.pipeline[lane * batch.pipelineStride + slot];
  const periodsLeft = batch.periodsLeft[lane];
  const observation: Observation = {
    inventoryPosition: batch.inventoryPosition[lane],
    onHand: batch.onHand[lane],
    backorders: batch.backorders[lane],
    pipeline,
    forecast: batch.forecast[lane],
    mse: batch.mse[lane],
    periodsLeft: periodsLeft === Infinity ? null : periodsLeft,
  };
  if (withSetting) observation.setting = setting;
  return observation;
}

/** What `periodsLeft` shows in a batch when `left` periods remain. */
export const shownPeriodsLeft = (config: Config, left: number): number =>
  config.episodeEnd === 'truncate' ? Infinity : left;
