import { z } from 'zod';
import { drifts } from '../../dgp/lead-time/quantile.js';
import { type ConfigInput, episodeLength, resolveConfig } from '../../env/config.js';
import { InputError } from '../../errors.js';
import { numberIn, validate } from '../../validate.js';
import { bestLevels } from './optimum/base-stock.js';
import { type LevelPolicy, orderUpTo } from './order-up-to.js';
import { s2Rule } from './s2.js';

export interface OptimalOptions {
  /** Divides every spacing of the grid. Time grows with its fourth power. From 0.5 to 2, default 1. */
  refine?: number;
}

const optionsSchema = z.strictObject({ refine: numberIn(0.5, 2).default(1) });

export function whyNoOptimum(input: ConfigInput = {}): string | undefined {
  const config = resolveConfig(input);
  if (config.holdingCost === 0) return 'With a holding cost of 0 no stock level is high enough. Raise `holdingCost`.';
  if (config.lostSales || config.fixedCost > 0 || config.maxOrder !== null || config.episodeEnd === 'truncate')
    return 'The optimum is known only for backorders with no fixed cost or cap, over a known horizon.';
  return undefined;
}

export function optimal(input: ConfigInput = {}, options: OptimalOptions = {}): LevelPolicy {
  const config = resolveConfig(input);
  const { refine } = validate(optionsSchema, options, 'the options of optimal');
  const reason = whyNoOptimum(config);
  if (reason) throw new InputError(reason);
  if (!drifts(config.demand)) return orderUpTo('optimal', config, s2Rule(config));
  const stageCount = Math.max(1, episodeLength(config) - config.leadTime);
  const level = bestLevels(config, stageCount, refine);
  return orderUpTo('optimal', config, (forecast, mse, periodsLeft) => {
    const stage = Math.min(stageCount, periodsLeft - config.leadTime);
    return stage >= 1 ? level(forecast, mse, stage) : -Infinity;
  });
}
