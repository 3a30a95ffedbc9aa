import { z } from 'zod';
import { type LevelPolicy, type LevelRule, orderUpTo } from '../../../agents/baselines/order-up-to.js';
import { s2Rule } from '../../../agents/baselines/s2.js';
import { drifts, hasSeasonOrTrend } from '../../../dgp/demand-config.js';
import { episodeLength } from '../../../env/setting.js';
import { InputError } from '../../../errors.js';
import { numberIn, validate } from '../../../validate.js';
import { type Config, LARGEST_ORDER } from '../config.js';
import { stationaryOptimal } from '../stationary/index.js';
import { bestLevels } from './base-stock.js';
import { levelsByPeriod } from './by-period.js';
import { levelsByPhase } from './by-phase.js';
import { bestReorderLevels, type ReorderLevels } from './fixed-cost.js';
import { isByPeriod, isStationary, whyNoInventoryOptimum } from './scope.js';
import { finalCharge } from './stages.js';

export interface OptimalOptions {
  /** Divides every spacing of the grid. Time grows with its fourth power. From 0.5 (1 with a fixed cost) to 2, default 1. */
  refine?: number;
}

/** It orders up to `level` when the position is at or below `reorderPoint`. Both are -Infinity when no order pays. */
export interface OptimalPolicy extends LevelPolicy {
  reorderPoint: LevelPolicy['level'];
  /** The solver's cost per period in the long run, where it solves for that. */
  readonly longRunCost?: number;
}

export const optimalOptionsSchema = z.strictObject({ refine: numberIn(0.5, 2).default(1) });

const NO_ORDER: ReorderLevels = { reorderPoint: -Infinity, level: -Infinity };

function baseStockPolicy(config: Config, rule: LevelRule): OptimalPolicy {
  const policy = orderUpTo('optimal', config, rule);
  return { ...policy, reorderPoint: (state) => policy.level(state) - 1 };
}

function reorderPolicy(config: Config, rule: (...state: Parameters<LevelRule>) => ReorderLevels): OptimalPolicy {
  const { name, level } = orderUpTo('optimal', config, (...state) => rule(...state).level);
  const reorderPoint = orderUpTo('optimal', config, (...state) => rule(...state).reorderPoint).level;
  const order = (position: number, levels: ReorderLevels): number =>
    position <= levels.reorderPoint ? Math.min(LARGEST_ORDER, levels.level - position) : 0;
  return {
    name,
    level,
    reorderPoint,
    act: (seen) => order(seen.inventoryPosition, { reorderPoint: reorderPoint(seen), level: level(seen) }),
    actBatch({ size, forecast, mse, periodsLeft, inventoryPosition }, orders) {
      for (let lane = 0; lane < size; lane++) {
        orders[lane] = order(inventoryPosition[lane], rule(forecast[lane], mse[lane], periodsLeft[lane]));
      }
    },
  };
}

function stationaryPolicy(config: Config): OptimalPolicy {
  const { parameters, ...policy } = stationaryOptimal(config);
  const levels = (): ReorderLevels => {
    if (parameters) return parameters;
    throw new InputError('Under lost sales the optimal order depends on the whole pipeline, not on a level. Call act.');
  };
  return { ...policy, level: () => levels().level, reorderPoint: () => levels().reorderPoint };
}

/** The policy with the least expected cost over an episode, warm-up included. It throws what `whyNoOptimum` says. */
export function inventoryOptimum(config: Config, options: OptimalOptions = {}): OptimalPolicy {
  const { refine } = validate(optimalOptionsSchema, options, 'the options of optimal');
  const reason = whyNoInventoryOptimum(config);
  if (reason) throw new InputError(reason);
  if (isStationary(config)) return stationaryPolicy(config);
  if (config.penaltyCost === 0) return baseStockPolicy(config, () => -Infinity);

  const stageCount = Math.max(1, episodeLength(config) - config.leadTime);
  const staged =
    <Result>(rule: (forecast: number, mse: number, stage: number) => Result, tooLate: Result) =>
    (forecast: number, mse: number, periodsLeft: number): Result => {
      const stage = Math.min(stageCount, Math.floor(periodsLeft) - config.leadTime);
      return stage >= 1 ? rule(forecast, mse, stage) : tooLate;
    };
  if (hasSeasonOrTrend(config.demand) && drifts(config.demand))
    return baseStockPolicy(config, staged(levelsByPhase(config, stageCount, refine), -Infinity));
  if (isByPeriod(config)) {
    const levels = levelsByPeriod(config);
    return reorderPolicy(
      config,
      staged((_forecast, _mse, stage) => levels[stageCount - stage] ?? NO_ORDER, NO_ORDER),
    );
  }
  if (config.fixedCost > 0) {
    if (refine < 1) {
      throw new InputError(
        `With a fixed cost, a coarser grid is unstable. Set \`refine\` to 1 or more, not ${refine}.`,
      );
    }
    return reorderPolicy(config, staged(bestReorderLevels(config, stageCount, refine), NO_ORDER));
  }
  if (!drifts(config.demand) && finalCharge(config) > 0) {
    const best = bestReorderLevels(config, stageCount, Math.max(1, refine));
    return baseStockPolicy(
      config,
      staged((...state) => best(...state).level, -Infinity),
    );
  }
  // Without drift or a unit cost the level never falls, so S2 is never left with stock that it does not want.
  const levels = drifts(config.demand) ? bestLevels(config, stageCount, refine) : s2Rule(config);
  return baseStockPolicy(config, staged(levels, -Infinity));
}
