import type { DemandState } from '../../dgp/smoothing.js';
import { InputError, show } from '../../errors.js';
import { type Config, LARGEST_ORDER } from '../../problems/inventory/config.js';
import type { Policy } from '../../problems/inventory/observation.js';

/** A policy that orders up to a level which depends on the demand state, and perhaps on the time left. */
export interface LevelPolicy extends Policy {
  level(state: DemandState & { periodsLeft?: number | null }): number;
}

/** `periodsLeft` is Infinity when it is hidden or not given. */
export type LevelRule = (forecast: number, mse: number, periodsLeft: number) => number;

export function orderUpTo(name: string, config: Config, rule: LevelRule): LevelPolicy {
  const cap = config.maxOrder ?? LARGEST_ORDER;
  const level: LevelPolicy['level'] = ({ forecast, mse, periodsLeft }) => {
    if (!(Number.isFinite(forecast) && Number.isFinite(mse) && forecast >= 0 && mse >= 0)) {
      throw new InputError(`${name} needs a forecast and an mse of 0 or more, not ${show(forecast)} and ${show(mse)}.`);
    }
    return rule(forecast, mse, periodsLeft ?? Infinity);
  };
  return {
    name,
    level,
    act: (observation) => Math.min(cap, Math.max(0, level(observation) - observation.inventoryPosition)),
    actBatch({ size, forecast, mse, periodsLeft, inventoryPosition }, orders) {
      for (let lane = 0; lane < size; lane++) {
        const wanted = rule(forecast[lane], mse[lane], periodsLeft[lane]) - inventoryPosition[lane];
        orders[lane] = wanted > 0 ? Math.min(cap, wanted) : 0;
      }
    },
  };
}
