// `inventory` on typed arrays. Episodes may differ in their lead time: the pipeline's unused entries stay 0.
import { FIRST_PART, type Lanes, MET_FROM_STOCK, ON_HAND, PERIODS_IN_STOCK, SHORTAGE } from '../../env/lanes.js';
import type { Engine } from '../../env/problem.js';
import type { Field, Shape } from '../../env/shape.js';
import { InputError, show } from '../../errors.js';
import { type Config, LARGEST_ORDER } from './config.js';
import { type Observation, type ObservationBatch, observationAt } from './observation.js';
import { singleBatch } from './single-batch.js';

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

export class InventoryEngine implements Engine {
  readonly shape: Shape;
  private readonly firstDue = new Float64Array(1);
  private toBatch?: ReturnType<typeof singleBatch>;

  constructor(
    private readonly stride: number,
    seasonLength?: number,
    moreState: readonly Field[] = [],
  ) {
    const state = [
      { name: 'inventoryPosition' },
      { name: 'onHand' },
      { name: 'backorders' },
      { name: 'pipeline', length: stride },
      ...moreState,
    ];
    const costParts = ['holding', 'penalty', 'fixed', 'purchase'];
    this.shape = {
      state,
      seen: state,
      action: [{ name: 'order' }],
      draws: [],
      costParts,
      hasService: true,
      ...(seasonLength && { seasonLength }),
    };
  }

  start(lanes: Lanes, lane: number): void {
    const { inventoryPosition, onHand, backorders, pipeline, settings } = lanes.observations as ObservationBatch;
    const { startingStock, startingPipeline } = settings[lane];
    onHand[lane] = Math.max(0, startingStock);
    backorders[lane] = Math.max(0, -startingStock);
    let position = startingStock;
    for (let slot = 0; slot < this.stride; slot++) {
      const order = slot < startingPipeline.length ? startingPipeline[slot] : 0;
      pipeline[lane * this.stride + slot] = order;
      position += order;
    }
    inventoryPosition[lane] = position;
  }

  advance(lanes: Lanes, from: number, to: number): void {
    if (lanes.sameSetting || to - from === 1) this.advanceAlike(lanes, from, to);
    else this.advanceMixed(lanes, from, to);
  }

  /** Neighbours with one setting go together through a loop that has its numbers at hand. */
  private advanceMixed(lanes: Lanes, from: number, to: number): void {
    const { settings } = lanes;
    for (let first = from, end = from + 1; first < to; first = end++) {
      while (end < to && settings[end] === settings[first]) end++;
      this.advanceAlike(lanes, first, end);
    }
  }

  /** The branches stay out of the loop's function: V8 can leave a loop slow for good once a new branch has been taken. */
  private advanceAlike(lanes: Lanes, from: number, to: number): void {
    if (from >= to) return;
    const config = lanes.settings[from] as Config;
    const { stride } = this;
    const pipeline = lanes.state[3];
    if (config.fixedCost > 0 || config.unitCost) this.chargeOrders(lanes, config, from, to);
    // All pipelines move up in one go. That leaves each lane's arrival in the last slot of the lane before it.
    this.firstDue[0] = stride > 0 ? pipeline[from * stride] : 0;
    // For a few numbers the call to copyWithin costs more than a loop.
    if ((to - from) * stride > 64) pipeline.copyWithin(from * stride, from * stride + 1, to * stride);
    else for (let at = from * stride + 1; at < to * stride; at++) pipeline[at - 1] = pipeline[at];
    this.meetDemand(lanes, config, from, to);
  }

  private meetDemand(lanes: Lanes, config: Config, from: number, to: number): void {
    const { leadTime, holdingCost, penaltyCost } = config;
    const lostShare = config.lostSales ? 1 : 0;
    const { stride } = this;
    const { state, actions: orders, ledger, size } = lanes;
    const { demand: demands } = lanes.chance;
    const positions = state[0];
    const onHands = state[1];
    const backorders = state[2];
    const pipeline = state[3];
    const met = MET_FROM_STOCK * size;
    const short = SHORTAGE * size;
    const held = ON_HAND * size;
    const inStock = PERIODS_IN_STOCK * size;
    const holding = FIRST_PART * size;
    const penalty = holding + size;
    const unused = stride - leadTime;
    let due = this.firstDue[0];
    for (let lane = from; lane < to; lane++) {
      const order = orders[lane];
      const demand = demands[lane];
      let arrival = order;
      if (leadTime > 0) {
        const last = (Math.imul(lane, stride) + stride - 1) | 0;
        arrival = due;
        due = pipeline[last];
        pipeline[last] = 0;
        pipeline[(last - unused) | 0] = order;
      }
      const net = onHands[lane] - backorders[lane] + arrival - demand;
      // Max and min by way of abs, which has no branch to mispredict.
      const onHand = 0.5 * (Math.abs(net) + net);
      const shortage = onHand - net;
      const lost = lostShare * shortage;
      onHands[lane] = onHand;
      backorders[lane] = shortage - lost;
      positions[lane] += order - demand + lost;

      ledger[lane] += holdingCost * onHand + penaltyCost * shortage;
      // Not the fall in stock, which is rounded once stock passes 2^53.
      ledger[(met + lane) | 0] += 0.5 * (Math.abs(demand - shortage) + (demand - shortage));
      ledger[(short + lane) | 0] += shortage;
      ledger[(held + lane) | 0] += onHand;
      ledger[(inStock + lane) | 0] += 0.5 * (Math.abs(1 - shortage) + (1 - shortage));
      ledger[(holding + lane) | 0] += holdingCost * onHand;
      ledger[(penalty + lane) | 0] += penaltyCost * shortage;
    }
  }

  private chargeOrders(
    { actions: orders, cost, costParts }: Lanes,
    { fixedCost, unitCost = 0 }: Config,
    from: number,
    to: number,
  ): void {
    const fixedCosts = costParts[2];
    const purchases = costParts[3];
    for (let lane = from; lane < to; lane++) {
      const fixed = fixedCost * +(orders[lane] > 0);
      fixedCosts[lane] += fixed;
      purchases[lane] += unitCost * orders[lane];
      cost[lane] += fixed + unitCost * orders[lane];
    }
  }

  observe(batch: ObservationBatch, lane: number): Observation {
    return observationAt(batch, lane);
  }

  batchOf(observation: Observation, config: Config): ObservationBatch {
    this.toBatch ??= singleBatch();
    return this.toBatch(observation, config);
  }

  actionAt(orders: Float64Array, at: number): number {
    return orders[at];
  }

  writeAction(order: unknown, orders: Float64Array, at: number): void {
    orders[at] = typeof order === 'number' ? order : Number.NaN;
  }

  firstRefused({ settings }: ObservationBatch, orders: Float64Array, from: number, to: number): number {
    if (from >= to) return -1;
    // No population or range changes the cap.
    const most = settings[from].maxOrder ?? LARGEST_ORDER;
    for (let lane = from; lane < to; lane++) {
      const order = orders[lane];
      if (!(order >= 0 && order <= most && order === Math.floor(order))) return lane;
    }
    return -1;
  }

  refusal(who: string, order: unknown, { settings }: ObservationBatch, lane: number): InputError {
    return badOrder(who, order, settings[lane]);
  }

  limit({ settings }: ObservationBatch, lane: number, orders: Float64Array, at: number, whole: boolean): void {
    const order = whole ? Math.floor(orders[at] + 0.5) : orders[at];
    orders[at] = Math.min(settings[lane].maxOrder ?? LARGEST_ORDER, Math.max(0, order));
  }

  traced({ observations, actions }: Lanes, lane: number): object {
    const { forecast, mse, inventoryPosition } = observationAt(observations as ObservationBatch, lane);
    return { forecast, mse, inventoryPosition, order: actions[lane] };
  }
}
