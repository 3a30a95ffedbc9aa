// The (s, S) policy with the least long-run average cost under backorders, by Zheng and Federgruen (1991).
import type { Config } from '../config.js';
import { cheapestLevel, massesOver, newsvendorCosts } from './independent-demand.js';

export interface ReorderLevels {
  reorderPoint: number;
  level: number;
  /** Per period, in the long run. */
  cost: number;
}

/** Positions outside this range cost more in one period than the best policy does on average, so it avoids them. */
export function positionRange(config: Config): { lowest: number; highest: number } {
  const { demand, leadTime, holdingCost, penaltyCost, fixedCost } = config;
  const cover = (leadTime + 1) * demand.mean;
  // Scarf's bound on the newsvendor's cost, plus a bound on what ordering in lots adds to it.
  const mostCost =
    demand.sd * Math.sqrt((leadTime + 1) * holdingCost * penaltyCost) +
    2 * Math.sqrt(fixedCost * demand.mean * holdingCost) +
    2 * holdingCost;
  return {
    lowest: Math.min(0, Math.floor(cover - mostCost / penaltyCost)) - 2,
    highest: Math.ceil(cover + mostCost / holdingCost) + 1,
  };
}

/** For each j, the expected number of periods in a cycle that start j units below S. It is computed as far as asked. */
function renewalVisits(masses: Float64Array): (depth: number) => number[] {
  const moves = 1 - masses[0];
  const visits = [1 / moves];
  return (depth) => {
    for (let j = visits.length; j < depth; j++) {
      let sum = 0;
      for (let demand = 1; demand <= j; demand++) sum += masses[demand] * visits[j - demand];
      visits.push(sum / moves);
    }
    return visits;
  };
}

export function bestReorderLevels(config: Config): ReorderLevels {
  const { demand, leadTime, penaltyCost, fixedCost } = config;
  const { lowest, highest } = positionRange(config);
  const masses = massesOver(demand, 1, highest - lowest);
  if (masses[0] === 1) return { reorderPoint: -1, level: 0, cost: 0 };
  const cover = (leadTime + 1) * demand.mean;
  const costs = newsvendorCosts(config, massesOver(demand, leadTime + 1, highest), cover);
  const periodCost = (position: number): number => (position < 0 ? penaltyCost * (cover - position) : costs[position]);
  const visitsTo = renewalVisits(masses);
  const averageCost = (s: number, S: number): number => {
    const visits = visitsTo(S - s);
    let [total, length] = [fixedCost, 0];
    for (let j = 0; j < S - s; j++) {
      total += visits[j] * periodCost(S - j);
      length += visits[j];
    }
    return total / length;
  };

  let level = cheapestLevel(costs);
  let reorderPoint = level - 1;
  while (reorderPoint > lowest && averageCost(reorderPoint, level) > periodCost(reorderPoint)) reorderPoint--;
  let cost = averageCost(reorderPoint, level);
  for (let higher = level + 1; higher <= highest && periodCost(higher) <= cost; higher++) {
    if (averageCost(reorderPoint, higher) >= cost) continue;
    level = higher;
    while (reorderPoint + 1 < level && averageCost(reorderPoint, level) <= periodCost(reorderPoint + 1)) reorderPoint++;
    cost = averageCost(reorderPoint, level);
  }
  return { reorderPoint, level, cost };
}
