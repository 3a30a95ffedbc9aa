// The optimum under backorders with a fixed cost K. With C the expected cost of the period in which an order arrives,
// G_n(y | x) = C(y | x) + E[V_{n-1}(y - D | x')], and V_n(y) = min(G_n(y), K + the least G_n above y).
// G is K-convex (Scarf, 1960), so the best policy is (s, S) in every state and period. Costs are in units of p + h.
import { BackStep } from '../../../agents/baselines/lead-time/back-step.js';
import { type Curves, cubicAt, cubicStart, passing } from '../../../agents/baselines/lead-time/curves.js';
import { cdfOn } from '../../../agents/baselines/lead-time/lead-time-cdf.js';
import { perState } from '../../../agents/baselines/lead-time/quantile.js';
import { driftGrid, pointGrid, type StateGrid } from '../../../agents/baselines/lead-time/state-grid.js';
import { Stencil } from '../../../agents/baselines/lead-time/stencil.js';
import { recall, remember } from '../../../agents/baselines/lead-time/table-cache.js';
import { transitionsOn } from '../../../agents/baselines/lead-time/transitions.js';
import { drifts } from '../../../dgp/demand-config.js';
import { type Config, serviceTarget } from '../config.js';
import { positionKnots } from './position-knots.js';
import { finalCharge, Stages } from './stages.js';

export interface ReorderLevels {
  /** s: order when the position is at or below it. */
  reorderPoint: number;
  /** S. */
  level: number;
}

const orderCost = (config: Config): number => config.fixedCost / (config.holdingCost + config.penaltyCost);

/** The sum of a cdf over the whole numbers from `from` up to but not including `to`, all between two of its knots. */
function cdfSum({ knots, values }: Curves, start: number, from: number, to: number): number {
  // Two points sum a cubic exactly.
  const middle = (from + to - 1) / 2;
  const half = Math.sqrt(((to - from) ** 2 - 1) / 12);
  return (
    ((to - from) * (cubicAt(knots, values, start, middle - half) + cubicAt(knots, values, start, middle + half))) / 2
  );
}

/** C at the given knots, but for a constant a node: one more unit at y costs F(y) - P. */
function periodCosts(cdf: Curves, knots: Float64Array, target: number): Curves {
  const width = knots.length / cdf.grid.nodes.length;
  const values = new Float64Array(knots.length);
  for (let node = 0; node < cdf.grid.nodes.length; node++) {
    const offset = node * cdf.width;
    let below = 0;
    let reached = cdf.knots[offset];
    let sum = 0;
    for (let at = node * width; at < (node + 1) * width; at++) {
      while (reached < knots[at]) {
        const inside = below < cdf.width - 1;
        const to = inside ? Math.min(knots[at], cdf.knots[offset + below + 1]) : knots[at];
        sum += inside ? cdfSum(cdf, offset + cubicStart(below, cdf.width), reached, to) : to - reached;
        if (inside && to === cdf.knots[offset + below + 1]) below++;
        reached = to;
      }
      values[at] = sum - target * (knots[at] - cdf.knots[offset]);
    }
  }
  return { ...cdf, width, knots, values };
}

function costsToGo(config: Config, grid: StateGrid): Stages {
  const transitions = () => transitionsOn(grid, config.demand.alpha, config.demand.beta);
  const cdf = cdfOn(transitions(), config.leadTime + 1);
  const own = periodCosts(cdf, positionKnots(config, grid), serviceTarget(config));
  const charge = finalCharge(config) / (config.holdingCost + config.penaltyCost);
  const last = own.values.map((cost, at) => cost + charge * (own.knots[at] - own.knots[at - (at % own.width)]));
  return new Stages({ ...own, values: last }, () => {
    const step = new BackStep(transitions(), own.width).aim(own.knots, own, false);
    return (later) => {
      const values = own.values.slice();
      step.addCappedBelowLowest(later, orderCost(config), values);
      return values;
    };
  });
}

/** Reads s and S off G in one state. */
function reorderLevels(costs: Curves, fixedCost: number, stencil: Stencil, knots: Float64Array, values: Float64Array) {
  const { width, periods } = costs;
  stencil.blend(costs.knots, width, knots);
  stencil.blend(costs.values, width, values);
  let lowest = 0;
  for (let index = 0; index < width; index++) {
    knots[index] = stencil.toState(knots[index], periods);
    values[index] *= stencil.scale;
    if (values[index] < values[lowest]) lowest = index;
  }
  const costAt = (level: number): number =>
    cubicAt(knots, values, cubicStart(level < knots[lowest] ? lowest - 1 : lowest, width), level);
  let level = Math.ceil(knots[Math.max(0, lowest - 1)] - 1e-7);
  for (let last = Math.floor(knots[Math.min(width - 1, lowest + 1)] + 1e-7); level < last && level < 2 ** 52; ) {
    const probe = Math.floor((level + last) / 2);
    if (costAt(probe + 1) < costAt(probe)) level = probe + 1;
    else last = probe;
  }
  const worthOrdering = Math.min(costAt(level), values[lowest]) + fixedCost;
  let below = lowest;
  while (below >= 0 && values[below] <= worthOrdering) below--;
  if (below === lowest) return { reorderPoint: level - 1, level };
  const breakEven = below < 0 ? knots[0] : passing(knots, values, below, cubicStart(below, width), worthOrdering);
  return { reorderPoint: Math.min(level, Math.ceil(breakEven - 1e-7)) - 1, level };
}

/** The best (s, S) for each state and each stage up to `stageCount`. */
export function bestReorderLevels(
  config: Config,
  stageCount: number,
  refine: number,
): (forecast: number, mse: number, stage: number) => ReorderLevels {
  const { demand, leadTime, holdingCost, penaltyCost, fixedCost } = config;
  const solved = (from: Config, grid: () => StateGrid) => {
    const key = `fixed-cost ${Object.values(from.demand)} ${leadTime} ${holdingCost} ${penaltyCost} ${fixedCost} ${finalCharge(config)} ${refine}`;
    const stages = recall<Stages>(key) ?? costsToGo(from, grid());
    const { width } = stages.at(stageCount);
    remember(key, stages, stages.bytes);
    return { stages, knots: new Float64Array(width), values: new Float64Array(width) };
  };
  const steady = perState((mean, mse) =>
    solved({ ...config, demand: { ...demand, mean, sd: Math.sqrt(mse) } }, () => pointGrid(mean, mse, refine)),
  );
  const extent = {
    largestForecast: 30 * (demand.mean + demand.sd + 1),
    leastSpread: Math.max(demand.sd ** 2 / 30, 0.5) / (1 + demand.mean) ** 2,
  };
  const drifting = drifts(demand) ? solved(config, () => driftGrid(refine, extent)) : undefined;
  const stencil = new Stencil();
  return (forecast, mse, stage) => {
    const { stages, knots, values } = drifting ?? steady(forecast, mse);
    const costs = stages.at(stage);
    costs.grid.locate(forecast, mse, stencil);
    return reorderLevels(costs, orderCost(config), stencil, knots, values);
  };
}
