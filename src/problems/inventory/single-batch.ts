import { columnsOfState } from '../../dgp/demand-columns.js';
import { hasSeasonOrTrend } from '../../dgp/demand-config.js';
import { InputError, show } from '../../errors.js';
import type { Config } from './config.js';
import { rowOf } from './histories/past.js';
import type { Observation, ObservationBatch } from './observation.js';

/** A reusable batch of one lane, so that code written for batches can serve a single observation. */
export function singleBatch(): (observation: Observation, config: Config) => ObservationBatch {
  const column = (): Float64Array => new Float64Array(1);
  const batch = {
    size: 1,
    inventoryPosition: column(),
    onHand: column(),
    backorders: column(),
    pipeline: new Float64Array(0),
    pipelineStride: 0,
    forecast: column(),
    mse: column(),
    soldOut: undefined as Float64Array | undefined,
    periodsLeft: column(),
    past: undefined as Float64Array | undefined,
    settings: [] as Config[],
  };
  return (observation, config) => {
    const setting = observation?.setting ?? config;
    assertObservation(observation, setting);
    batch.settings[0] = setting;
    batch.inventoryPosition[0] = observation.inventoryPosition;
    batch.onHand[0] = observation.onHand;
    batch.backorders[0] = observation.backorders;
    batch.forecast[0] = observation.forecast;
    batch.mse[0] = observation.mse;
    batch.soldOut = setting.censored ? Float64Array.of(Number(observation.soldOut ?? false)) : undefined;
    batch.periodsLeft[0] = observation.periodsLeft ?? Infinity;
    batch.pipelineStride = observation.pipeline.length;
    if (batch.pipeline.length !== batch.pipelineStride) batch.pipeline = new Float64Array(batch.pipelineStride);
    for (let slot = 0; slot < batch.pipelineStride; slot++) batch.pipeline[slot] = observation.pipeline[slot];
    batch.past = observation.past && rowOf(observation.past);
    const isPlain = observation.season === undefined && !hasSeasonOrTrend(setting.demand);
    return isPlain ? batch : { ...batch, ...columnsOfState(observation, setting.demand) };
  };
}

const AMOUNTS = ['onHand', 'backorders', 'forecast', 'mse'] as const;
const isAmount = (value: number): boolean => Number.isFinite(value) && value >= 0;

function assertObservation(observation: Observation, { leadTime, lostSales }: Config): void {
  const { onHand, backorders, forecast, mse } = observation ?? {};
  const allAmounts = isAmount(onHand) && isAmount(backorders) && isAmount(forecast) && isAmount(mse);
  let field: keyof Observation | undefined = allAmounts
    ? undefined
    : AMOUNTS.find((name) => !isAmount(observation?.[name]));
  if (!field && !Number.isFinite(observation.inventoryPosition)) field = 'inventoryPosition';
  if (!field && !(Array.isArray(observation.pipeline) && observation.pipeline.every(isAmount))) field = 'pipeline';
  if (field) {
    throw new InputError(
      `The observation's ${field} is ${show(observation?.[field])}. Pass one that an InventoryEnv gave.`,
    );
  }
  if (lostSales && observation.pipeline.length !== leadTime) {
    throw new InputError(
      `The observation's pipeline has ${observation.pipeline.length} orders, but the lead time is ${leadTime}. Use the same config for both.`,
    );
  }
}
