// Finds a state's best order: roll-outs on shared demand, with sequential halving (Karnin, Koren and Somekh, 2013).
import { DemandLanes } from '../../dgp/demand-lanes.js';
import type { Simulator } from '../../env/simulator.js';
import { StockLanes } from '../../env/stock-lanes.js';
import { batchOf, type ObservationBatch } from '../../problems/inventory/observation.js';
import type { RollOutPolicy } from './roll-out-policy.js';

export const MOST_CANDIDATES = 16;

/** Futures are training demand too, numbered far beyond any episode. */
const FIRST_FUTURE = 2 ** 48;

export class Labeller {
  /** Periods simulated so far, each candidate's counted apart. */
  steps = 0;
  /** States labelled so far. Each has its own stream of futures. */
  labelled = 0;
  private readonly demand = new DemandLanes(1);
  /** A lane for each candidate. */
  private readonly stock: StockLanes;
  private readonly batch: ObservationBatch;
  private readonly costs = new Float64Array(MOST_CANDIDATES);
  /** The lanes of the running roll-out that have not met another. */
  private readonly apart = new Int32Array(MOST_CANDIDATES);
  /** Pairs of lanes that met: the one that stopped, and the one that went on for both. */
  private readonly met = new Int32Array(2 * MOST_CANDIDATES);

  constructor(
    /** Its first lane holds the state to label. */
    private readonly origin: Simulator,
    private readonly policy: RollOutPolicy,
    private readonly options: { scenarios: number; horizon: number },
  ) {
    const column = (): Float64Array => new Float64Array(MOST_CANDIDATES);
    this.stock = new StockLanes(MOST_CANDIDATES, origin.stock.stride);
    this.batch = batchOf(this.stock, { forecast: column(), mse: column() }, column());
  }

  /** The index of the best of `orders`, given that the policy takes over afterwards. */
  best(orders: readonly number[]): number {
    const { observations, seed } = this.origin;
    const { demand, leadTime } = observations.settings[0];
    const periods = Math.min(observations.periodsLeft[0], leadTime + this.options.horizon);
    this.demand.start(0, demand, seed, 'training', FIRST_FUTURE + this.labelled++, periods);
    const totals = new Float64Array(orders.length);
    let rivals = [...orders.keys()];
    // Each round has half the rivals and twice the scenarios of the one before.
    const rounds = Math.ceil(Math.log2(orders.length));
    for (let round = 0; round < rounds; round++) {
      const scenarios = Math.ceil((this.options.scenarios * 2 ** round) / (2 ** rounds - 1));
      for (let scenario = 0; scenario < scenarios; scenario++) {
        this.rollOut(orders, rivals, periods);
        for (const lane of rivals) totals[lane] += this.costs[lane];
      }
      rivals = rivals.sort((a, b) => totals[a] - totals[b] || a - b).slice(0, Math.ceil(rivals.length / 2));
    }
    return rivals[0];
  }

  /** Leaves each rival's cost on one future in `costs`, short of an amount that they all share. */
  private rollOut(orders: readonly number[], rivals: readonly number[], periods: number): void {
    const { origin, stock, batch, costs, apart, met, demand } = this;
    let count = rivals.length;
    let meetings = 0;
    for (let index = 0; index < count; index++) {
      apart[index] = rivals[index];
      costs[rivals[index]] = 0;
      stock.copy(rivals[index], origin.stock, 0);
    }
    demand.forecast[0] = origin.demand.forecast[0];
    demand.mse[0] = origin.demand.mse[0];
    for (let period = 0; period < periods && count > 1; period++) {
      const forecast = demand.forecast[0];
      const mse = demand.mse[0];
      const drawn = demand.next(0);
      this.steps += count;
      let kept = 0;
      for (let index = 0; index < count; index++) {
        const lane = apart[index];
        batch.forecast[lane] = forecast;
        batch.mse[lane] = mse;
        batch.periodsLeft[lane] = origin.observations.periodsLeft[0] - period;
        costs[lane] += stock.advance(lane, period === 0 ? orders[lane] : this.policy.order(batch, lane), drawn);
        // Lanes in the same state have the same future, so one plays it for both.
        let other = 0;
        while (other < kept && !this.same(lane, apart[other])) other++;
        if (other === kept) apart[kept++] = lane;
        else {
          costs[lane] -= costs[apart[other]];
          met[meetings++] = lane;
          met[meetings++] = apart[other];
        }
      }
      count = kept;
    }
    for (; meetings > 0; meetings -= 2) costs[met[meetings - 2]] += costs[met[meetings - 1]];
  }

  private same(a: number, b: number): boolean {
    const { inventoryPosition, pipeline, stride } = this.stock;
    if (inventoryPosition[a] !== inventoryPosition[b]) return false;
    for (let slot = 0; slot < stride; slot++)
      if (pipeline[a * stride + slot] !== pipeline[b * stride + slot]) return false;
    return true;
  }
}
