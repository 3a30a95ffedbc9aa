// The same three rules, with levels that follow the forecast, the MSE and the periods left.
import { z } from 'zod';
import { type Config, LARGEST_ORDER } from '../../../env/config.js';
import { numberIn } from '../../../validate.js';
import { evolve } from './evolve.js';
import { CAP_WEIGHTS, ForecastOrderer, LEVEL_WEIGHTS, LOT_WEIGHTS, type Weight } from './forecast-orderer.js';
import { named, type Rule, type RuleParameters } from './rule.js';
import { scalesOf } from './scales.js';
import { Trial } from './trial.js';

/** Each generation meets fresh demand, so that no rare large path is fitted. Its sample grows as differences shrink. */
const FIRST_PERIODS = 15_000;
const LAST_PERIODS = 150_000;

/** Each weight's start, and a step that moves stock by a useful amount. A weight that can do nothing stays put. */
function startsAndSteps(config: Config): Record<Weight, [start: number, step: number]> {
  const { mean, sd, alpha, beta } = config.demand;
  const { cover, spread, lot } = scalesOf(config);
  const [drifts, ends] = [alpha > 0 || beta > 0, config.episodeEnd === 'terminate'];
  const per = (units: number, amount: number, matters: boolean): number => (matters && amount > 0 ? units / amount : 0);
  const levelStep = Math.max(1, spread, lot / 4) / 3;
  const capStep = Math.max(1, sd) / 2;
  const lotStep = Math.max(1, sd, lot) / 3;
  return {
    cover: [1, Math.min(0.5, per(levelStep, cover, drifts))],
    safety: [0.75, per(levelStep, spread, drifts)],
    lumpiness: [0, per(levelStep * mean, Math.max(sd * sd, sd * mean), drifts)],
    ending: [0, per(levelStep, spread, ends)],
    offset: [0, drifts ? levelStep / 2 : levelStep],
    capForecast: [1, Math.min(1, per(capStep, mean, drifts))],
    capSd: [config.lostSales ? 1 : 3, per(capStep, sd, drifts)],
    capOffset: [0, capStep],
    lotEconomic: [lot > mean ? 1 - mean / lot / 2 : 0, per(lotStep, lot, drifts)],
    lotSd: [0, per(lotStep / 2, sd, drifts)],
    lotEnding: [0, per(lotStep, lot, ends)],
    lotOffset: [0, drifts ? lotStep / 2 : lotStep],
  };
}

function tuneWeights<Key extends Weight>(keys: readonly Key[], config: Config): RuleParameters<Key> {
  const trial = new Trial(config);
  const search = startsAndSteps(config);
  const free = keys.filter((key) => search[key][1] > 0);
  const weightsAt = (point: readonly number[]): RuleParameters<Key> => {
    const values = keys.map((key) => {
      const value = point[free.indexOf(key)] ?? search[key][0];
      // MSE / forecast has no bound on a dying path, so it may only lower the level.
      return Number((key === 'lumpiness' ? Math.max(0, value) : value).toFixed(4)) + 0;
    });
    return named(keys, values);
  };
  let used = 0;
  const costs = (points: number[][], progress: number): number[] => {
    const episodes = trial.episodesIn(FIRST_PERIODS * (LAST_PERIODS / FIRST_PERIODS) ** progress);
    const candidates = points.map((point) => new ForecastOrderer(config, weightsAt(point)));
    used += episodes;
    return trial.costs(candidates, episodes, used - episodes);
  };
  const [starts, steps] = [0, 1].map((part) => free.map((key) => search[key][part]));
  return weightsAt(evolve(starts, steps, costs));
}

function forecastRule<Key extends Weight>(name: string, keys: readonly Key[]): Rule<Key> {
  const fields = Object.fromEntries(keys.map((key) => [key, numberIn(-LARGEST_ORDER, LARGEST_ORDER)]));
  return {
    name,
    keys,
    schema: z.strictObject(fields) as unknown as Rule<Key>['schema'],
    orderer: (config, weights) => new ForecastOrderer(config, weights),
    tune: (config) => tuneWeights(keys, config),
  };
}

export const FORECAST_BASE_STOCK = forecastRule('forecast-base-stock', LEVEL_WEIGHTS);
export const FORECAST_CAPPED_BASE_STOCK = forecastRule('forecast-capped-base-stock', [
  ...LEVEL_WEIGHTS,
  ...CAP_WEIGHTS,
]);
export const FORECAST_S_S = forecastRule('forecast-s-S', [...LEVEL_WEIGHTS, ...LOT_WEIGHTS]);
