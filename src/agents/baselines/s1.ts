// The levels of Graves (1999), which take lead-time demand to be normal.
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { varianceFactor } from '../../dgp/smoothing.js';
import { type Config, type ConfigInput, resolveConfig, serviceTarget } from '../../problems/inventory/config.js';
import { type LevelPolicy, orderUpTo } from './order-up-to.js';

/** Safety stock per unit of one period's standard deviation. */
function safetyFactor(config: Config): number {
  // A penalty of 0 has the quantile -Infinity, which would make NaN of a zero sd.
  const z = -Math.SQRT2 * erfcinv(2 * Math.max(serviceTarget(config), Number.MIN_VALUE));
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
