import { InputError, show } from '../errors.js';
import { type Config, LARGEST_ORDER } from '../problems/inventory/config.js';

/** Raised whenever the same seed and orders would give another trajectory. Every saved file carries it. */
export const DYNAMICS_VERSION = 1;

export function isOrder(order: number, config: Config): boolean {
  return Number.isInteger(order) && order >= 0 && order <= (config.maxOrder ?? LARGEST_ORDER);
}

/** `who` starts the sentence, e.g. `Policy "mine" ordered`. */
export function badOrder(who: string, order: unknown, config: Config): InputError {
  const most = config.maxOrder === null ? '1e15' : `\`maxOrder\`, which is ${config.maxOrder}`;
  let mend = 'Check how it is computed.';
  if (typeof order === 'number' && Number.isFinite(order)) {
    mend = order < 0 ? 'Use Math.max(0, order).' : Number.isInteger(order) ? 'Order less.' : 'Round it.';
  }
  return new InputError(`${who} ${show(order)}, but an order must be a whole number from 0 to ${most}. ${mend}`);
}

/** The stock of several items side by side, and the one place where a period's events happen. */
export class StockLanes {
  readonly configs: Config[] = [];
  readonly inventoryPosition: Float64Array;
  readonly onHand: Float64Array;
  readonly backorders: Float64Array;
  /** `stride` entries a lane, soonest first. A lane uses the first `leadTime` of them and the rest are 0. */
  readonly pipeline: Float64Array;

  // What happened in each lane's last period.
  readonly metFromStock: Float64Array;
  /** Units on backorder at the period's end, or units lost in it. */
  readonly shortage: Float64Array;

  constructor(
    size: number,
    readonly stride: number,
  ) {
    this.inventoryPosition = new Float64Array(size);
    this.onHand = new Float64Array(size);
    this.backorders = new Float64Array(size);
    this.pipeline = new Float64Array(size * stride);
    this.metFromStock = new Float64Array(size);
    this.shortage = new Float64Array(size);
  }

  start(lane: number, config: Config, net = config.startingStock, pipeline = config.startingPipeline): void {
    this.configs[lane] = config;
    this.onHand[lane] = Math.max(0, net);
    this.backorders[lane] = Math.max(0, -net);
    let position = net;
    for (let slot = 0; slot < this.stride; slot++) {
      const order = slot < pipeline.length ? pipeline[slot] : 0;
      this.pipeline[lane * this.stride + slot] = order;
      position += order;
    }
    this.inventoryPosition[lane] = position;
  }

  /** Gives `lane` the state that lane `from` of `other` has. Both must have the same stride. */
  copy(lane: number, other: StockLanes, from: number): void {
    const { stride } = this;
    this.configs[lane] = other.configs[from];
    this.inventoryPosition[lane] = other.inventoryPosition[from];
    this.onHand[lane] = other.onHand[from];
    this.backorders[lane] = other.backorders[from];
    for (let slot = 0; slot < stride; slot++)
      this.pipeline[lane * stride + slot] = other.pipeline[from * stride + slot];
  }

  /** One period: order, arrival, demand. Returns its cost. */
  advance(lane: number, order: number, demand: number): number {
    const { leadTime, lostSales, holdingCost, penaltyCost, fixedCost } = this.configs[lane];
    let arrival = order;
    const { pipeline } = this;
    for (let first = lane * this.stride, slot = first + leadTime - 1; slot >= first; slot--) {
      const sooner = pipeline[slot];
      pipeline[slot] = arrival;
      arrival = sooner;
    }
    const available = this.onHand[lane] - this.backorders[lane] + arrival;
    const net = available - demand;
    // Max and min by way of abs, which is exact for whole numbers and has no branch to mispredict.
    const onHand = 0.5 * (Math.abs(net) + net);
    const shortage = onHand - net;
    // Not the fall in stock, which is rounded once stock passes 2^53.
    const met = demand - shortage;
    this.metFromStock[lane] = 0.5 * (Math.abs(met) + met);
    this.shortage[lane] = shortage;
    this.onHand[lane] = onHand;
    const lost = lostSales ? shortage : 0;
    this.backorders[lane] = shortage - lost;
    this.inventoryPosition[lane] += order - demand + lost;
    return holdingCost * onHand + penaltyCost * shortage + (order > 0 ? fixedCost : 0);
  }

  /** `advance` for every lane. A reward is minus the cost. */
  advanceAll(orders: Float64Array, demands: Float64Array, rewards: Float64Array): void {
    for (let lane = 0; lane < orders.length; lane++)
      rewards[lane] = 0 - this.advance(lane, orders[lane], demands[lane]);
  }
}
