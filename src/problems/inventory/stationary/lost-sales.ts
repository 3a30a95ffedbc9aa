// The optimum under lost sales, by value iteration over the stock and the pipeline (Zipkin, 2008).

import { episodeLength } from '../../../env/setting.js';
import { InputError } from '../../../errors.js';
import type { Config } from '../config.js';
import { BellmanStep } from './bellman-step.js';
import { firstBound, isBoundProven, MOST_WORK, sureBound, sweepWork, whyTooLarge } from './lost-sales-size.js';
import { PipelineStates } from './pipeline-states.js';

export interface LostSalesSolution {
  states: PipelineStates;
  /** Each state's order with 1, 2, ... periods left. The last table also serves all longer horizons. */
  tables: Uint16Array[];
  /** The long-run cost per period. Undefined when the episode is too short for the values to settle. */
  cost?: number;
}

/** The long-run cost lies between the least and the greatest gain of a sweep. They must agree to this share. */
const TOLERANCE = 1e-6;
/** Keeping some of the old values stops regular order cycles from making them oscillate for ever. */
const DAMPING = 0.1;
/** The work was only estimated when the setting was accepted, so there is room to overrun. */
const MOST_ACTUAL_WORK = 4 * MOST_WORK;

/** Moves `next` towards `values`, relative to the empty state. Returns the least and the greatest gain. */
function update(next: Float64Array, values: Float64Array, damping: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  const origin = values[0];
  for (let state = 0; state < values.length; state++) {
    const gain = values[state] - next[state];
    if (gain < least) least = gain;
    if (gain > most) most = gain;
    next[state] += (1 - damping) * (gain - origin);
  }
  return [least, most];
}

function iterate(config: Config, bound: number, horizon: number, fillsUp = false): LostSalesSolution {
  const states = new PipelineStates(config.leadTime, bound, config.maxOrder);
  const step = new BellmanStep(config, states, fillsUp);
  const [next, values] = [new Float64Array(states.count), new Float64Array(states.count)];
  const orders = new Uint16Array(states.count);
  const tables: Uint16Array[] = [];
  const mostSweeps = MOST_ACTUAL_WORK / sweepWork(config, bound);
  // Steady demand can have a long-run cost of 0, and rounding error is more than any share of that.
  const slack = 1e-9 * Math.min(config.holdingCost, config.penaltyCost) * config.demand.mean;
  for (let sweep = 1; sweep <= mostSweeps; sweep++) {
    step.apply(next, values, orders);
    const [least, most] = update(next, values, horizon === Infinity ? DAMPING : 0);
    if (horizon < Infinity) {
      const last = tables.at(-1);
      tables.push(last?.every((order, state) => order === orders[state]) ? last : orders.slice());
    }
    if (most - least <= TOLERANCE * most + slack) {
      return { states, tables: horizon < Infinity ? tables : [orders], cost: (least + most) / 2 };
    }
    if (sweep === horizon) return { states, tables };
  }
  throw new InputError(
    `The lost-sales optimum did not settle in ${Math.floor(mostSweeps)} sweeps. ` +
      'Compare with a tuned rule such as capped-base-stock, and leave `optimal` out.',
  );
}

function reachesBound({ states: { starts, rooms }, tables }: LostSalesSolution): boolean {
  return [...new Set(tables)].some((orders) =>
    rooms.some((room, row) => {
      for (let stock = 0; stock < room; stock++) if (orders[starts[row] + stock] === room - stock) return true;
      return false;
    }),
  );
}

/** Optimal for the episode's total cost if episodes terminate, and for the long-run average if they are truncated. */
export function solveLostSales(config: Config): LostSalesSolution {
  const horizon = config.episodeEnd === 'terminate' ? episodeLength(config) : Infinity;
  const highest = sureBound(config);
  for (let bound = firstBound(config); ; bound = Math.min(highest, Math.ceil(1.25 * bound) + 1)) {
    const reason = whyTooLarge(config, bound, MOST_ACTUAL_WORK);
    if (reason) throw new InputError(reason);
    const solution = iterate(config, bound, horizon);
    if (isBoundProven(config) || bound === highest || !reachesBound(solution)) return solution;
  }
}

/** The exact long-run cost of ordering up to `level`, with no cap on orders. */
export const baseStockCost = (config: Config, level: number): number =>
  iterate({ ...config, maxOrder: null }, level, Infinity, true).cost as number;
