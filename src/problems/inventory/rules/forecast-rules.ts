// The same three rules, with levels that follow the forecast, the MSE and the periods left.
import { z } from 'zod';
import { drifts, hasSeasonOrTrend } from '../../../dgp/demand-config.js';
import type { Rule, RuleParameters } from '../../../env/rule.js';
import { numberIn } from '../../../validate.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import { BASE_STOCK, CAPPED_BASE_STOCK, S_S } from './constant-rules.js';
import { CAP_WEIGHTS, ForecastOrderer, LEVEL_WEIGHTS, LOT_WEIGHTS, type Weight } from './forecast-orderer.js';
import { orderingByForecast, whyNotTuned } from './orderer.js';
import { scalesOf } from './scales.js';

const forecastMoves = ({ demand }: Config): boolean => drifts(demand) || hasSeasonOrTrend(demand);

/** Each weight's start under drift, and a step that moves stock by a useful amount. One that can do nothing has 0. */
function startsAndSteps(config: Config): Record<Weight, [start: number, step: number]> {
  const { mean, sd } = config.demand;
  const { cover, spread, lot } = scalesOf(config);
  const [drifting, ends] = [forecastMoves(config), config.episodeEnd === 'terminate'];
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
    soldOut: [0, per(levelStep, spread, drifting && config.censored === true)],
  };
}

/** `weightsOf` gives the weights that make it the constant rule with some parameters. */
function forecastRule<Key extends Weight>(
  name: string,
  keys: readonly Key[],
  constant: Rule<Config>,
  weightsOf: (parameters: RuleParameters) => Partial<RuleParameters<Weight>>,
): Rule<Config, Key> {
  const fields = Object.fromEntries(keys.map((key) => [key, numberIn(-LARGEST_ORDER, LARGEST_ORDER)]));
  return {
    name,
    keys,
    schema: z.strictObject(fields) as unknown as Rule<Config, Key>['schema'],
    policy: (config, weights) => orderingByForecast(config, new ForecastOrderer(config, weights)),
    whyNotTuned: (config) => whyNotTuned(name, config),
    search(config, tune) {
      const search = startsAndSteps(config);
      // Without drift, only the episode's end can improve on the constant form, whose search is better at rival valleys.
      const known = forecastMoves(config) ? undefined : weightsOf(tune(constant));
      const isSettled = known && config.episodeEnd === 'truncate';
      return {
        kind: 'real',
        start: keys.map((key) => (known ? (known[key] ?? 0) : search[key][0])),
        steps: keys.map((key) => (isSettled ? 0 : search[key][1])),
        // MSE / forecast has no bound on a dying path, so it may only lower the level.
        settle: (key, value) => (key === 'lumpiness' ? Math.max(0, value) : value),
      };
    },
  };
}

export const FORECAST_BASE_STOCK = forecastRule('forecast-base-stock', LEVEL_WEIGHTS, BASE_STOCK, ({ level }) => ({
  offset: level,
}));

export const FORECAST_CAPPED_BASE_STOCK = forecastRule(
  'forecast-capped-base-stock',
  [...LEVEL_WEIGHTS, ...CAP_WEIGHTS],
  CAPPED_BASE_STOCK,
  ({ level, cap }) => ({ offset: level, capOffset: cap }),
);

/** For censored demand: the capped rule, with more safety stock after a period that sold out. */
export const SOLD_OUT_BASE_STOCK = forecastRule(
  'sold-out-base-stock',
  [...LEVEL_WEIGHTS, ...CAP_WEIGHTS, 'soldOut'],
  CAPPED_BASE_STOCK,
  ({ level, cap }) => ({ offset: level, capOffset: cap }),
);

export const FORECAST_S_S = forecastRule(
  'forecast-s-S',
  [...LEVEL_WEIGHTS, ...LOT_WEIGHTS],
  S_S,
  ({ reorderPoint, level }) => ({
    offset: reorderPoint + 1,
    lotOffset: level - reorderPoint - 1,
  }),
);
