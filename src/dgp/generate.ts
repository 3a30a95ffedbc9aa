import { z } from 'zod';
import { countSchema, oneOf, such, validate, wholeIn } from '../validate.js';
import { isSeasonal, seasonAndTrendAt } from './demand-columns.js';
import { type DemandConfig, resolveDemand, seasonLengthOf } from './demand-config.js';
import { DemandLanes } from './demand-lanes.js';
import { PURPOSES, type Purpose } from './random.js';
import { drawSeed, generatorSchema, type RandomGenerator, type Seed, seedSchema } from './seeds.js';
import type { DemandState } from './smoothing.js';
import type { DemandSource } from './sources.js';

/** A period's demand, with the forecast and MSE from before it was seen. */
export interface DemandPeriod extends DemandState {
  demand: number;
  /** How often the path's MSE has been raised to the boundary so far, this period's MSE included. */
  lifts: number;
  /** With a season or a trend: how often the level has been held at 0 so far. */
  floorHits?: number;
}

export interface GenerateOptions {
  /** Default 100. */
  periods?: number;
  /** Default 0. */
  seed?: Seed;
  /** A seedrandom generator to draw the seed from, unless `seed` is given. */
  random?: RandomGenerator;
  /** Which path of that seed: the demand that an environment's episode of this number meets. Default 0. */
  episode?: number;
  /** Default 'test'. */
  purpose?: Purpose;
  source?: DemandSource;
}

export const sourceSchema = such<DemandSource>(
  'an object with a start method, such as replayDemand(series)',
  (source) => typeof source.start === 'function',
);

const optionsSchema = z.strictObject({
  periods: wholeIn(1, 1e9).default(100),
  seed: seedSchema.optional(),
  random: generatorSchema.optional(),
  episode: countSchema.default(0),
  purpose: oneOf(PURPOSES).default('test'),
  source: sourceSchema.optional(),
});

function* walk(lanes: DemandLanes, periods: number): Generator<DemandPeriod, void> {
  for (let period = 0; period < periods; period++) {
    const forecast = lanes.forecast[0];
    const mse = lanes.mse[0];
    const { lifts, floorHits, columns } = lanes;
    const more = isSeasonal(columns) && { ...seasonAndTrendAt(columns, 0), floorHits };
    yield { demand: lanes.next(0), forecast, mse, lifts, ...more };
  }
}

/** One path of the demand process, a period at a time. */
export function generateDemand(
  demand: Partial<DemandConfig> = {},
  options: GenerateOptions = {},
): Generator<DemandPeriod, void> {
  const { periods, seed, random, episode, purpose, source } = validate(optionsSchema, options, 'the options');
  const config = resolveDemand(demand);
  const lanes = new DemandLanes(1, source, seasonLengthOf([config]));
  lanes.start(0, config, seed ?? (random ? drawSeed(random) : 0), purpose, episode, periods);
  return walk(lanes, periods);
}
