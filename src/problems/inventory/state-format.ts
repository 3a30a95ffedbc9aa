// Version 1 of the saved environment state, which is `inventory`'s own.
import { z } from 'zod';
import { forecastSchema, mseSchema, randomSchema, type SavedState, type StateFormat } from '../../env/saved-state.js';
import { wholeIn } from '../../validate.js';
import type { Config } from './config.js';
import { type Stock, stockOf } from './step.js';

interface SavedStock {
  /** On hand - backorders. */
  netStock: number;
  pipeline: number[];
  forecast: number;
  mse: number;
  random: number[];
}

export interface EnvState extends SavedState<Config, SavedStock> {}

export const INVENTORY_STATE: StateFormat<SavedStock> = {
  version: 1,
  fields: {
    netStock: wholeIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
    pipeline: z.array(wholeIn(0, Number.MAX_SAFE_INTEGER)),
    forecast: forecastSchema,
    mse: mseSchema,
    random: randomSchema,
  },
  write({ state, forecast: [forecast], mse: [mse], random: [random] }, { leadTime }: Config) {
    const { onHand, backorders, pipeline } = state as Stock;
    return { netStock: onHand - backorders, pipeline: pipeline.slice(0, leadTime), forecast, mse, random };
  },
  read: ({ netStock, pipeline, forecast, mse, random }) => ({
    state: stockOf(netStock, pipeline),
    forecast: [forecast],
    mse: [mse],
    random: [random],
  }),
  isPossible: ({ backorders }, { lostSales }: Config) => !lostSales || backorders === 0,
};
