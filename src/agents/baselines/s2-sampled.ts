import { z } from 'zod';
import {
  copyDemandState,
  liftVariance,
  type SeasonalColumns,
  seasonalColumns,
  smoothSeasonal,
} from '../../dgp/demand-columns.js';
import { hasSeasonOrTrend } from '../../dgp/demand-config.js';
import { leastVariance } from '../../dgp/feasibility.js';
import { drawListed } from '../../dgp/listed.js';
import { Mixture } from '../../dgp/mixture.js';
import { RandomStream } from '../../dgp/random.js';
import { type Seed, seedSchema } from '../../dgp/seeds.js';
import { nextForecast, nextMse } from '../../dgp/smoothing.js';
import { type ConfigInput, resolveConfig, serviceTarget } from '../../problems/inventory/config.js';
import { validate, wholeIn } from '../../validate.js';
import { type LevelPolicy, orderUpTo, seasonalOrderUpTo } from './order-up-to.js';

export interface S2SampledOptions {
  /** Scenarios a decision. Default 10,000. */
  scenarios?: number;
  /** Default 0. */
  seed?: Seed;
}

const optionsSchema = z.strictObject({
  scenarios: wholeIn(1, 1e7).default(10_000),
  seed: seedSchema.default(0),
});

/** A stream number below 2^53 that every bit of the numbers moves. */
function streamNumber(numbers: readonly number[]): number {
  const words = new Uint32Array(Float64Array.from(numbers).buffer);
  const hash = (multiplier: number): number =>
    words.reduce((sum, word) => Math.imul(sum ^ (sum >>> 15) ^ word, multiplier), 1) >>> 0;
  return (hash(0x85ebca6b) >>> 11) * 2 ** 32 + hash(0xc2b2ae35);
}

/** S2 as the paper runs it: each decision estimates the quantile from scenarios of its own. */
export function s2Sampled(input: ConfigInput = {}, options: S2SampledOptions = {}): LevelPolicy {
  const config = resolveConfig(input);
  const { scenarios, seed } = validate(optionsSchema, options, 'the s2-sampled options');
  const { alpha, beta, probabilities } = config.demand;
  const rank = Math.ceil(serviceTarget(config) * scenarios - 1e-9);
  const random = new RandomStream();
  const mixture = new Mixture();
  const totals = new Float64Array(scenarios);

  function scenario(startForecast: number, startMse: number): number {
    let total = 0;
    for (let period = 0, forecast = startForecast, mse = startMse; period <= config.leadTime; period++) {
      const variance = Math.max(mse, leastVariance(forecast));
      const demand = probabilities ? drawListed(probabilities, random) : mixture.fit(forecast, variance).draw(random);
      mse = nextMse(variance, forecast, demand, beta);
      forecast = nextForecast(forecast, demand, alpha);
      total += demand;
    }
    return total;
  }

  function seasonalScenario(path: SeasonalColumns): number {
    let total = 0;
    for (let period = 0; period <= config.leadTime; period++) {
      liftVariance(path, 0);
      const demand = mixture.drawWith(path.forecast[0], path.mse[0], random);
      smoothSeasonal(path, 0, demand, config.demand);
      total += demand;
    }
    return total;
  }

  function quantile(state: readonly number[], draw: () => number): number {
    if (rank <= 0) return 0;
    random.restart(seed, 'test', streamNumber(state), 'choices');
    for (let index = 0; index < scenarios; index++) totals[index] = draw();
    return totals.sort()[rank - 1];
  }

  if (!hasSeasonOrTrend(config.demand)) {
    return orderUpTo('s2-sampled', config, (forecast, mse, periodsLeft) =>
      quantile([forecast, mse, periodsLeft], () => scenario(forecast, mse)),
    );
  }
  return seasonalOrderUpTo('s2-sampled', config, (columns, at, periodsLeft) => {
    const path = seasonalColumns(1, columns.seasonStride);
    return quantile([columns.forecast[at], columns.mse[at], periodsLeft], () => {
      copyDemandState(path, 0, columns, at);
      return seasonalScenario(path);
    });
  });
}
