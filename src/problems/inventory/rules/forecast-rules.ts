// The same three rules, with levels that follow the forecast, the MSE and the periods left.
import { z } from 'zod';
import { drifts } from '../../../agents/baselines/lead-time/quantile.js';
import { evolve } from '../../../agents/tuning/evolve.js';
import { named, type Rule, type RuleParameters } from '../../../agents/tuning/rule.js';
import { Trial } from '../../../agents/tuning/trial.js';
import { numberIn } from '../../../validate.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import { BASE_STOCK, CAPPED_BASE_STOCK, S_S } from './constant-rules.js';
import { CAP_WEIGHTS, ForecastOrderer, LEVEL_WEIGHTS, LOT_WEIGHTS, type Weight } from './forecast-orderer.js';
import { scalesOf } from './scales.js';

/** Each generation meets fresh demand, so that no rare large path is fitted. Its sample grows as differences shrink. */
const FIRST_PERIODS = 15_000;
const LAST_PERIODS = 150_000;

/** The weights that make the tuned constant form of a rule. */
type ConstantWeights = (config: Config) => Partial<RuleParameters<Weight>>;

/** Each weight's start under drift, and a step that moves stock by a useful amount. One that can do nothing has 0. */
function startsAndSteps(config: Config): Record<Weight, [start: number, step: number]> {
  const { mean, sd } = config.demand;
  const { cover, spread, lot } = scalesOf(config);
  const [drifting, ends] = [drifts(config.demand), config.episodeEnd === 'terminate'];
  const per = (units: number, amount: number, matters: boolean): number => (matters && amount > 0 ? units / amount : 0);
  const levelStep = Math.max(1, spread, lot / 4) / 3;
  const capStep = Math.max(1, sd) / 2;
  const lotStep = Math.max(1, sd, lot) / 3;
  return {
    cover: [1, Math.min(0.5, per(levelStep, cover, drifting))],
    safety: [0.75, per(levelStep, spread, drifting)],
    lumpiness: [0, per(levelStep * mean, Math.max(sd * sd, sd * mean), drifting)],
    ending: [0, per(levelStep, spread, ends)],
    offset: [0, levelStep / 2],
    capForecast: [1, Math.min(1, per(capStep, mean, drifting))],
    capSd: [config.lostSales ? 1 : 3, per(capStep, sd, drifting)],
    capOffset: [0, capStep],
    lotEconomic: [lot > mean ? 1 - mean / lot / 2 : 0, per(lotStep, lot, drifting)],
    lotSd: [0, per(lotStep / 2, sd, drifting)],
    lotEnding: [0, per(lotStep, lot, ends)],
    lotOffset: [0, lotStep / 2],
  };
}

/** Rounded to about a hundredth of its step, so that a printed rule is short and is the very rule that was tuned. */
const rounded = (value: number, step: number): number =>
  Number(value.toFixed(Math.min(20, Math.max(0, 2 - Math.floor(Math.log10(step)))))) + 0;

function tuneWeights<Key extends Weight>(
  keys: readonly Key[],
  constant: ConstantWeights,
  config: Config,
): RuleParameters<Key> {
  const search = startsAndSteps(config);
  // Without drift, only the episode's end can improve on the constant form, whose search is better at rival valleys.
  const known = drifts(config.demand) ? undefined : constant(config);
  const startOf = (key: Key): number => (known ? (known[key] ?? 0) : search[key][0]);
  if (known && config.episodeEnd === 'truncate') return named(keys, keys.map(startOf));
  const free = keys.filter((key) => search[key][1] > 0);
  const weightsAt = (point: readonly number[]): RuleParameters<Key> => {
    const values = keys.map((key) => {
      const value = free.includes(key) ? rounded(point[free.indexOf(key)], search[key][1]) : startOf(key);
      // MSE / forecast has no bound on a dying path, so it may only lower the level.
      return key === 'lumpiness' ? Math.max(0, value) : value;
    });
    return named(keys, values);
  };
  const trial = new Trial(config);
  let used = 0;
  const costs = (points: number[][], progress: number): number[] => {
    const episodes = trial.episodesIn(FIRST_PERIODS * (LAST_PERIODS / FIRST_PERIODS) ** progress);
    const candidates = points.map((point) => new ForecastOrderer(config, weightsAt(point)));
    used += episodes;
    return trial.costs(candidates, episodes, used - episodes);
  };
  const steps = free.map((key) => search[key][1]);
  return weightsAt(evolve(free.map(startOf), steps, costs));
}

function forecastRule<Key extends Weight>(name: string, keys: readonly Key[], constant: ConstantWeights): Rule<Key> {
  const fields = Object.fromEntries(keys.map((key) => [key, numberIn(-LARGEST_ORDER, LARGEST_ORDER)]));
  return {
    name,
    keys,
    schema: z.strictObject(fields) as unknown as Rule<Key>['schema'],
    orderer: (config, weights) => new ForecastOrderer(config, weights),
    tune: (config) => tuneWeights(keys, constant, config),
  };
}

export const FORECAST_BASE_STOCK = forecastRule('forecast-base-stock', LEVEL_WEIGHTS, (config) => ({
  offset: BASE_STOCK.tune(config).level,
}));

export const FORECAST_CAPPED_BASE_STOCK = forecastRule(
  'forecast-capped-base-stock',
  [...LEVEL_WEIGHTS, ...CAP_WEIGHTS],
  (config) => {
    const { level, cap } = CAPPED_BASE_STOCK.tune(config);
    return { offset: level, capOffset: cap };
  },
);

export const FORECAST_S_S = forecastRule('forecast-s-S', [...LEVEL_WEIGHTS, ...LOT_WEIGHTS], (config) => {
  const { reorderPoint, level } = S_S.tune(config);
  return { offset: reorderPoint + 1, lotOffset: level - reorderPoint - 1 };
});
