import type { Config } from '../config.js';
import { massesOver, newsvendorCosts } from './independent-demand.js';
import type { PipelineStates } from './pipeline-states.js';

/** One period of dynamic programming under lost sales, at a few operations for each pair of a state and an order. */
export class BellmanStep {
  private readonly masses: Float64Array;
  /** P(demand >= x). */
  private readonly tails: Float64Array;
  private readonly costs: Float64Array;
  private readonly sums: Float64Array;

  /** With `fillsUp` the only order allowed is the one that reaches the bound, which prices a base-stock level. */
  constructor(
    private readonly config: Config,
    private readonly states: PipelineStates,
    private readonly fillsUp: boolean,
  ) {
    this.masses = massesOver(config.demand, 1, states.bound);
    this.costs = newsvendorCosts(config, this.masses, config.demand.mean);
    this.tails = new Float64Array(states.bound + 1).fill(1);
    for (let x = 1; x <= states.bound; x++) this.tails[x] = Math.max(0, this.tails[x - 1] - this.masses[x - 1]);
    this.sums = new Float64Array(states.bound + 1);
  }

  /** From the next period's values, writes this period's, and the smallest order that attains each. */
  apply(next: Float64Array, values: Float64Array, orders: Uint16Array): void {
    values.fill(Infinity);
    if (this.config.leadTime === 0) this.withoutDelay(next, values, orders);
    else for (let row = 0; row < this.states.rooms.length; row++) this.intoRow(row, next, values, orders);
  }

  private chargeFor(order: number): number {
    return order > 0 ? this.config.fixedCost + (this.config.unitCost ?? 0) * order : 0;
  }

  /** Tries every state and order after which the later orders are those of `row`. */
  private intoRow(row: number, next: Float64Array, values: Float64Array, orders: Uint16Array): void {
    const { masses, tails, costs, sums } = this;
    const { base, slots, starts, rooms } = this.states;
    const room = rooms[row];
    if (room < 0) return;
    const newest = slots > 0 ? base ** (slots - 1) : 1;
    sums.fill(0, 0, room + 1);
    // The next stock is max(0, stock - demand) + arriving. Going down through `arriving`, sums[stock + arriving]
    // gathers the demands that leave something over, so no sum over demand is ever formed afresh.
    for (let arriving = room; arriving >= 0; arriving--) {
      const ifSoldOut = next[starts[row] + arriving];
      const last = room - arriving;
      if (arriving < base) {
        const order = slots > 0 ? Math.floor(row / newest) : arriving;
        const first = slots > 0 ? starts[(row % newest) * base + arriving] : 0;
        const charge = this.chargeFor(order);
        for (let stock = this.fillsUp ? last : 0; stock <= last; stock++) {
          const value = charge + costs[stock] + sums[stock + arriving] + tails[stock] * ifSoldOut;
          const best = values[first + stock];
          if (value < best || (value === best && order < orders[first + stock])) {
            values[first + stock] = value;
            orders[first + stock] = order;
          }
        }
      }
      for (let demand = 0; demand <= last; demand++) sums[demand + arriving] += masses[demand] * ifSoldOut;
    }
  }

  private withoutDelay(next: Float64Array, values: Float64Array, orders: Uint16Array): void {
    const { masses, tails, costs } = this;
    const { bound, base } = this.states;
    for (let stock = this.fillsUp ? bound : 0; stock <= bound; stock++) {
      let expected = costs[stock] + tails[stock] * next[0];
      for (let demand = 0; demand < stock; demand++) expected += masses[demand] * next[stock - demand];
      for (let order = Math.min(stock, base - 1); order >= 0; order--) {
        const value = expected + this.chargeFor(order);
        if (value >= values[stock - order]) continue;
        values[stock - order] = value;
        orders[stock - order] = order;
      }
    }
  }
}
