// The levels of Graves (1999), which take lead-time demand to be normal.
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { varianceFactor } from '../../dgp/smoothing.js';
import { type Config, type ConfigInput, resolveConfig, serviceTarget } from '../../problems/inventory/config.js';
import { type LevelPolicy, orderUpTo } from './order-up-to.js';

/** Safety stock per unit of one period's standard deviation. */
function safetyFactor(config: Config): number {
  // A penalty of 0 has the quantile -Infinity, which would make NaN of a zero sd.
  const quantile = (probability: number): number => -Math.SQRT2 * erfcinv(2 * Math.max(probability, Number.MIN_VALUE));
  const target = serviceTarget(config);
  // A target this near 1 has lost its digits, or become 1, whose quantile is infinite.
  const z =
    target < 1 - 1e-9 ? quantile(target) : -quantile(config.holdingCost / (config.holdingCost + config.penaltyCost));
  return z * Math.sqrt(varianceFactor(config.leadTime + 1, config.demand.alpha));
}

/** S1a: safety stock from the first period's sd. */
export function s1a(input: ConfigInput = {}): LevelPolicy {
  const config = resolveConfig(input);
  const periods = config.leadTime + 1;
  const safetyStock = safetyFactor(config) * config.demand.sd;
  return orderUpTo('s1a', config, (forecast) => Math.ceil(periods * forecast + safetyStock));
}

/** S1b: safety stock from the current MSE. */
export function s1b(input: ConfigInput = {}): LevelPolicy {
  const config = resolveConfig(input);
  const periods = config.leadTime + 1;
  const factor = safetyFactor(config);
  return orderUpTo('s1b', config, (forecast, mse) => Math.ceil(periods * forecast + factor * Math.sqrt(mse)));
}
