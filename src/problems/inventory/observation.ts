import { isSeasonal, seasonAndTrendAt } from '../../dgp/demand-columns.js';
import type { DemandState } from '../../dgp/smoothing.js';
import type { Batch } from '../../env/lanes.js';
import type { PolicyOf } from '../../env/policy.js';
import type { TracedPeriod } from '../../env/trace.js';
import type { Config } from './config.js';
import { type Past, pastAt } from './histories/past.js';

/** What a policy sees before it orders. */
export interface Observation extends DemandState {
  /** On hand - backorders + everything in the pipeline. */
  inventoryPosition: number;
  onHand: number;
  backorders: number;
  /** The last `leadTime` orders, soonest first. The first arrives in this period. */
  pipeline: number[];
  /** Under `censored`: whether the last period ended with nothing on hand. */
  soldOut?: boolean;
  /** Periods still to play, this one included; null when `episodeEnd` is 'truncate'. */
  periodsLeft: number | null;
  /** What the item's own history says, present only on real histories. */
  past?: Past;
  /** The episode's own setting, present only when episodes draw theirs from a population or from ranges. */
  setting?: Config;
}

/** Many observations as columns, one entry a lane. The arrays are live: read them, never write or keep them. */
export interface ObservationBatch extends Batch {
  readonly inventoryPosition: Float64Array;
  readonly onHand: Float64Array;
  readonly backorders: Float64Array;
  /** Lane i's pipeline starts at i × pipelineStride. */
  readonly pipeline: Float64Array;
  readonly pipelineStride: number;
  /** Under `censored`: 1 or 0. */
  readonly soldOut?: Float64Array;
  readonly settings: readonly Config[];
}

/** One period of one policy in one episode. The forecast, MSE and position are those that the order was based on. */
export interface TraceRow extends TracedPeriod {
  forecast: number;
  mse: number;
  inventoryPosition: number;
  order: number;
  demand: number;
  metFromStock: number;
  onHand: number;
  shortage: number;
}

/** A policy for `inventory`. Its action is the order quantity. */
export interface Policy extends PolicyOf<Observation, number, Config, ObservationBatch> {}

/** A policy, or a function such as `s2` that makes one for each setting. */
export type PolicyLike = Policy | ((config: Config) => Policy);

/** One lane of a batch, as a fresh plain object. */
export function observationAt(batch: ObservationBatch, lane: number): Observation {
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
  if (batch.soldOut) observation.soldOut = batch.soldOut[lane] > 0;
  if (batch.past) observation.past = pastAt(batch.past, lane);
  return isSeasonal(batch) ? Object.assign(observation, seasonAndTrendAt(batch, lane)) : observation;
}
