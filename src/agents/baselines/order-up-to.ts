import { assertSeasonal, columnsOfState, type SeasonalColumns } from '../../dgp/demand-columns.js';
import type { DemandState } from '../../dgp/smoothing.js';
import { InputError, show } from '../../errors.js';
import { type Config, LARGEST_ORDER } from '../../problems/inventory/config.js';
import type { Policy } from '../../problems/inventory/observation.js';

/** A policy that orders up to a level which depends on the demand state, and perhaps on the time left. */
export interface LevelPolicy extends Policy {
  /** A state without `trend` or `season` has those of the first period. */
  level(state: DemandState & { periodsLeft?: number | null }): number;
}

/** `periodsLeft` is Infinity when it is hidden or not given. */
export type LevelRule = (forecast: number, mse: number, periodsLeft: number) => number;

/** The same under season or trend, for one path of many. */
export type SeasonalRule = (columns: SeasonalColumns, at: number, periodsLeft: number) => number;

function assertState(name: string, { forecast, mse }: DemandState): void {
  if (Number.isFinite(forecast) && Number.isFinite(mse) && forecast >= 0 && mse >= 0) return;
  throw new InputError(`${name} needs a forecast and an mse of 0 or more, not ${show(forecast)} and ${show(mse)}.`);
}

/** With `freeReturns` it also orders down to the level, and knows no cap. */
export function seasonalOrderUpTo(name: string, config: Config, rule: SeasonalRule, freeReturns = false): LevelPolicy {
  const [least, most] = freeReturns ? [-Infinity, Infinity] : [0, config.maxOrder ?? LARGEST_ORDER];
  const allowed = (wanted: number): number => Math.min(most, Math.max(least, wanted));
  const level: LevelPolicy['level'] = (state) => {
    assertState(name, state);
    return rule(columnsOfState(state, config.demand), 0, state.periodsLeft ?? Infinity);
  };
  return {
    name,
    level,
    act: (observation) => allowed(level(observation) - observation.inventoryPosition),
    actBatch(batch, orders) {
      assertSeasonal(batch);
      for (let lane = 0; lane < batch.size; lane++)
        orders[lane] = allowed(rule(batch, lane, batch.periodsLeft[lane]) - batch.inventoryPosition[lane]);
    },
  };
}

export function orderUpTo(name: string, config: Config, rule: LevelRule): LevelPolicy {
  const cap = config.maxOrder ?? LARGEST_ORDER;
  const level: LevelPolicy['level'] = (state) => {
    assertState(name, state);
    return rule(state.forecast, state.mse, state.periodsLeft ?? Infinity);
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
