import { DemandLanes } from '../../dgp/demand-lanes.js';
import type { DemandSource } from '../../dgp/sources.js';
import type { Settings } from '../../env/settings.js';
import { StockLanes } from '../../env/stock-lanes.js';
import { type Config, episodeLength } from '../../problems/inventory/config.js';
import { Features } from '../../problems/inventory/features.js';
import { batchOf, type ObservationBatch, shownPeriodsLeft } from '../../problems/inventory/observation.js';
import { costRatio, OrderScale } from '../../problems/inventory/order-scale.js';
import type { InventoryView } from '../learned/agent-data.js';
import { Arena, copyRows } from './arena.js';

export interface InventoryArenaOptions {
  envs: number;
  groupSize: number;
  choices: number;
  /** Whether an order's reward is the cost of the period in which it arrives, the first that it can change. */
  creditArrival: boolean;
  seed: number;
  source?: DemandSource;
}

interface Saved {
  episodes: Float64Array;
  played: Float64Array;
  stocks: Float64Array[];
}

/** Inventories on training demand, with the techniques that use the problem's structure. */
export class InventoryArena extends Arena {
  private readonly demand: DemandLanes;
  private readonly stock: StockLanes;
  /**
   * The same inventories one lead time further on, where each order arrives at once. No order changes demand, so this
   * gives now the cost that the real inventory will have when the order arrives.
   */
  private readonly demandAhead: DemandLanes;
  private readonly stockAhead: StockLanes;
  private readonly batch: ObservationBatch;
  private readonly scales: OrderScale[];
  private readonly features: Features;
  // One entry a group.
  private readonly episodes: Float64Array;
  private readonly played: Float64Array;
  private readonly costUnits: Float64Array;

  constructor(
    private readonly settings: Settings,
    view: InventoryView,
    private readonly options: InventoryArenaOptions,
  ) {
    const features = new Features(view.features);
    super(options.envs, options.groupSize, features.size, options.choices);
    const { size } = this;
    const groups = size / this.groupSize;
    this.features = features;
    this.scales = Array.from({ length: size }, () => new OrderScale(view));
    this.demand = new DemandLanes(groups, options.source);
    this.demandAhead = new DemandLanes(groups, options.source);
    this.stock = new StockLanes(size, settings.longestLeadTime);
    this.stockAhead = new StockLanes(size, 0);
    const column = (): Float64Array => new Float64Array(size);
    this.batch = batchOf(this.stock, { forecast: column(), mse: column() }, column());
    this.episodes = new Float64Array(groups);
    this.played = new Float64Array(groups);
    this.costUnits = new Float64Array(groups);
    // Groups start at different points of their episodes, so that every batch holds early and late periods.
    const middling = new Float32Array(size).fill(this.choices >> 1);
    for (let group = 0; group < groups; group++) {
      this.start(group, group);
      const headStart = Math.floor((group / groups) * Math.min(2000, this.lengthOf(this.configOf(group))));
      for (let period = 0; period < headStart; period++) this.stepGroup(group, middling);
    }
  }

  step(actions: Float32Array): void {
    for (let group = 0; group < this.episodes.length; group++) this.stepGroup(group, actions);
  }

  save(): Saved {
    return { episodes: this.episodes, played: this.played, stocks: this.stockArrays() };
  }

  restore({ episodes, played, stocks }: Saved): void {
    // Demand depends on the episode's number alone, so it is drawn again and not stored.
    const idle = new Float32Array(this.size);
    for (const [group, episode] of episodes.entries()) {
      this.start(group, episode);
      for (let period = 0; period < played[group]; period++) this.stepGroup(group, idle);
    }
    for (const [index, array] of this.stockArrays().entries()) array.set(stocks[index]);
    for (const group of episodes.keys()) this.look(group);
  }

  private stockArrays(): Float64Array[] {
    return [this.stock, this.stockAhead].flatMap((stock) => [
      stock.inventoryPosition,
      stock.onHand,
      stock.backorders,
      stock.pipeline,
    ]);
  }

  private configOf(group: number): Config {
    return this.stock.configs[group * this.groupSize];
  }

  /** When costs are credited ahead, the last orders, which never arrive, have nothing to teach. */
  private lengthOf(config: Config): number {
    return episodeLength(config) - (this.creditsAhead(config) ? config.leadTime : 0);
  }

  private creditsAhead(config: Config): boolean {
    return this.options.creditArrival && config.leadTime < episodeLength(config);
  }

  private start(group: number, episode: number): void {
    const { seed } = this.options;
    const config = this.settings.of(seed, 'training', episode);
    const first = group * this.groupSize;
    const length = episodeLength(config);
    this.episodes[group] = episode;
    this.played[group] = 0;
    this.costUnits[group] =
      ((config.holdingCost || config.penaltyCost / 1e4 || 1) * (0.1 + Math.log1p(costRatio(config)))) / 2.4;
    this.demand.start(group, config.demand, seed, 'training', episode, length);
    for (let lane = first; lane < first + this.groupSize; lane++) this.stock.start(lane, config);
    if (this.creditsAhead(config)) {
      this.demandAhead.start(group, config.demand, seed, 'training', episode, length);
      this.stockAhead.start(first, { ...config, leadTime: 0 }, config.startingStock, []);
      for (let slot = 0; slot < config.leadTime; slot++) {
        this.stockAhead.advance(first, config.startingPipeline[slot] ?? 0, this.demandAhead.next(group));
      }
      for (let lane = first + 1; lane < first + this.groupSize; lane++)
        this.stockAhead.copy(lane, this.stockAhead, first);
    }
    this.look(group);
  }

  private stepGroup(group: number, actions: Float32Array): void {
    const { groupSize, choices } = this;
    const config = this.configOf(group);
    const first = group * groupSize;
    const ahead = this.creditsAhead(config);
    const demand = this.demand.next(group);
    const demandAhead = ahead ? this.demandAhead.next(group) : 0;
    const over = ++this.played[group] === this.lengthOf(config);
    const truncated = over && config.episodeEnd === 'truncate';
    for (let lane = first; lane < first + groupSize; lane++) {
      const scale = this.scales[lane];
      const order =
        choices > 0 ? scale.menuOrder(actions[lane], choices) : scale.order(Math.min(1, Math.max(-1, actions[lane])));
      const cost = this.stock.advance(lane, order, demand);
      this.rewards[lane] = -(ahead ? this.stockAhead.advance(lane, order, demandAhead) : cost);
      this.terminated[lane] = Number(over && !truncated);
      this.truncated[lane] = Number(truncated);
    }
    this.look(group);
    if (truncated) copyRows(this.sight, first, this.finalSight, first, groupSize);
    if (over) this.start(group, this.episodes[group] + this.episodes.length);
  }

  private look(group: number): void {
    const { batch, sight } = this;
    const config = this.configOf(group);
    const left = shownPeriodsLeft(config, episodeLength(config) - this.played[group]);
    const unit = this.costUnits[group];
    // Rough sizes, in periods of cost: of a state's value here, and of one order's effect below.
    const horizon = 5 + 0.3 * Math.min(100, left);
    for (let lane = group * this.groupSize; lane < (group + 1) * this.groupSize; lane++) {
      batch.forecast[lane] = this.demand.forecast[group];
      batch.mse[lane] = this.demand.mse[group];
      batch.periodsLeft[lane] = left;
      const reading = this.scales[lane].read(batch, lane);
      this.features.write(batch, lane, reading, sight.features, lane * this.featureCount);
      // Stock that never sells costs in proportion to its amount and to the time left.
      const spare = Math.max(0, reading.surplus);
      sight.valueUnits[lane] = unit * horizon * Math.sqrt(4 * reading.scale * reading.scale + spare * spare);
      sight.effectUnits[lane] = unit * 1.5 * reading.scale;
      if (this.choices > 0) sight.idleChoices[lane] = reading.idleChoices(this.choices);
    }
  }
}
