// Plays policies through whole episodes. Each period's demand is drawn once and met by all of them.
import { DemandLanes } from '../dgp/demand-lanes.js';
import type { Purpose } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import { show } from '../errors.js';
import { type Config, episodeLength } from '../problems/inventory/config.js';
import { batchOf, type ObservationBatch, observationAt, shownPeriodsLeft } from '../problems/inventory/observation.js';
import type { Policy } from './policy.js';
import { badOrder, isOrder, StockLanes } from './stock-lanes.js';

/** One period of one policy in one episode. The forecast, MSE and position are those that the order was based on. */
export interface TraceRow {
  episode: number;
  /** Counted from 1, warm-up included. */
  period: number;
  warmUp: boolean;
  forecast: number;
  mse: number;
  inventoryPosition: number;
  order: number;
  demand: number;
  metFromStock: number;
  /** At the period's end. */
  onHand: number;
  /** Units on backorder at the period's end, or units lost in it. */
  shortage: number;
  cost: number;
}

export interface RollOutPlan {
  config: Config;
  seed: number;
  purpose: Purpose;
  /** The episodes' numbers. */
  episodes: ArrayLike<number>;
  source?: DemandSource;
  /** Each policy's own costs, lead time or cap, where they differ. Demand and episode length stay those of `config`. */
  policyConfigs?: readonly Config[];
  /** Episodes numbered below this are traced. */
  traceBelow?: number;
  /** Traces stop after this many periods. */
  tracePeriods?: number;
}

/** One policy's sums over the scored periods, one entry an episode. */
export interface EpisodeSums {
  cost: Float64Array;
  /** The warm-up's cost, which `cost` leaves out. */
  warmUpCost: Float64Array;
  metFromStock: Float64Array;
  periodsInStock: Float64Array;
  onHand: Float64Array;
  trace: TraceRow[];
}

export interface RollOut {
  /** Scored demand, one entry an episode. */
  demand: Float64Array;
  policies: EpisodeSums[];
  lifts: number;
}

/** Few enough lanes that all policies' stock stays in the processor's cache. */
const LANES = 256;

export function emptySums(episodes: number): EpisodeSums {
  const column = (): Float64Array => new Float64Array(episodes);
  return {
    cost: column(),
    warmUpCost: column(),
    metFromStock: column(),
    periodsInStock: column(),
    onHand: column(),
    trace: [],
  };
}

/** One policy's side of a block of episodes. */
class Player {
  private readonly stock: StockLanes;
  private readonly batch: ObservationBatch;
  private readonly orders: Float64Array;
  private readonly rewards: Float64Array;

  constructor(
    private readonly policy: Policy,
    private readonly config: Config,
    private readonly sums: EpisodeSums,
    demand: DemandLanes,
    periodsLeft: Float64Array,
  ) {
    const size = periodsLeft.length;
    this.stock = new StockLanes(size, config.leadTime);
    for (let lane = 0; lane < size; lane++) this.stock.start(lane, config);
    this.batch = batchOf(this.stock, demand, periodsLeft);
    this.orders = new Float64Array(size);
    this.rewards = new Float64Array(size);
  }

  decide(): void {
    const { policy, batch, orders, config } = this;
    if (!policy.actBatch) {
      for (let lane = 0; lane < batch.size; lane++) orders[lane] = this.checked(policy.act(observationAt(batch, lane)));
      return;
    }
    // A lane that actBatch skips orders nothing, not what it ordered last.
    policy.actBatch(batch, orders.fill(0));
    for (let lane = 0; lane < orders.length; lane++) if (!isOrder(orders[lane], config)) this.checked(orders[lane]);
  }

  private checked(order: number): number {
    const { policy, config } = this;
    if (isOrder(order, config) || (policy.freeReturns && Number.isInteger(order))) return order;
    throw badOrder(`Policy ${show(policy.name)} ordered`, order, config);
  }

  play(demands: Float64Array, first: number, scored: boolean): void {
    const { stock, rewards, sums } = this;
    stock.advanceAll(this.orders, demands, rewards);
    const cost = scored ? sums.cost : sums.warmUpCost;
    for (let lane = 0; lane < rewards.length; lane++) cost[first + lane] -= rewards[lane];
    if (!scored) return;
    const { metFromStock, periodsInStock, onHand } = sums;
    const { metFromStock: met, shortage, onHand: held } = stock;
    for (let lane = 0; lane < rewards.length; lane++) {
      metFromStock[first + lane] += met[lane];
      periodsInStock[first + lane] += +(shortage[lane] === 0);
      onHand[first + lane] += held[lane];
    }
  }

  /** Call between `decide` and the draw of demand, and the function returned after `play`. */
  trace(lane: number, episode: number, period: number, warmUp: boolean): (demand: number) => void {
    const { stock } = this;
    const { forecast, mse, inventoryPosition } = observationAt(this.batch, lane);
    const before = { episode, period, warmUp, forecast, mse, inventoryPosition, order: this.orders[lane] };
    return (demand) => {
      const after = {
        metFromStock: stock.metFromStock[lane],
        onHand: stock.onHand[lane],
        shortage: stock.shortage[lane],
      };
      this.sums.trace.push({ ...before, demand, ...after, cost: 0 - this.rewards[lane] });
    };
  }
}

function playBlock(plan: RollOutPlan, policies: readonly Policy[], first: number, size: number, result: RollOut): void {
  const { config, seed, purpose, episodes, traceBelow = 0, tracePeriods = Infinity } = plan;
  const length = episodeLength(config);
  const demand = new DemandLanes(size, plan.source);
  const demands = new Float64Array(size);
  const periodsLeft = new Float64Array(size);
  const traced: number[] = [];
  for (let lane = 0; lane < size; lane++) {
    demand.start(lane, config.demand, seed, purpose, episodes[first + lane], length);
    if (episodes[first + lane] < traceBelow) traced.push(lane);
  }
  const players = policies.map(
    (policy, index) =>
      new Player(policy, plan.policyConfigs?.[index] ?? config, result.policies[index], demand, periodsLeft),
  );
  for (let period = 0; period < length; period++) {
    const scored = period >= config.warmUp;
    periodsLeft.fill(shownPeriodsLeft(config, length - period));
    for (const player of players) player.decide();
    if (period === tracePeriods) traced.length = 0;
    const rows = traced.map((lane) =>
      players.map((player) => player.trace(lane, episodes[first + lane], period + 1, !scored)),
    );
    for (let lane = 0; lane < size; lane++) {
      demands[lane] = demand.next(lane);
      if (scored) result.demand[first + lane] += demands[lane];
    }
    for (const player of players) player.play(demands, first, scored);
    for (const [index, lane] of traced.entries()) for (const finish of rows[index]) finish(demands[lane]);
  }
  result.lifts += demand.lifts;
}

/** Checks nothing but the orders. Traces come period by period within a block of episodes. */
export function rollOut(plan: RollOutPlan, policies: readonly Policy[]): RollOut {
  const count = plan.episodes.length;
  const result: RollOut = { demand: new Float64Array(count), policies: policies.map(() => emptySums(count)), lifts: 0 };
  for (let first = 0; first < count; first += LANES)
    playBlock(plan, policies, first, Math.min(LANES, count - first), result);
  return result;
}

/** The episode numbers first, first + 1, ... */
export function episodeRange(count: number, first = 0): Float64Array {
  return Float64Array.from({ length: count }, (_, index) => first + index);
}
