import { z } from 'zod';
import { DemandLanes } from '../dgp/demand-lanes.js';
import { PURPOSES, type Purpose } from '../dgp/random.js';
import { drawSeed, type RandomGenerator, seedSchema } from '../dgp/seeds.js';
import type { DemandSource } from '../dgp/sources.js';
import { InputError } from '../errors.js';
import { episodeLength, LARGEST_ORDER } from '../problems/inventory/config.js';
import { batchOf, type ObservationBatch, shownPeriodsLeft } from '../problems/inventory/observation.js';
import { countSchema, oneOf, validate } from '../validate.js';
import type { ResetOptions, SeedOptions } from './env.js';
import type { Settings } from './settings.js';
import { Orders } from './spaces.js';
import { StockLanes } from './stock-lanes.js';

const resetSchema = z.strictObject({
  seed: seedSchema.optional(),
  episode: countSchema.optional(),
  purpose: oneOf(PURPOSES).optional(),
});

const MOST_PIPELINE_SLOTS = 1e8;

/** Demand, stock and the clock for several episodes side by side: all the state behind both environments. */
export class Simulator {
  readonly demand: DemandLanes;
  readonly stock: StockLanes;
  readonly observations: ObservationBatch;
  readonly episodes: Float64Array;
  /** Periods still to play in each lane, whether or not the observation shows them. */
  readonly remaining: Float64Array;
  readonly lastDemand: Float64Array;
  seed = 0;
  started = false;
  /** Gives the seed of each reset, until a reset names one. */
  generator?: RandomGenerator;

  constructor(
    readonly settings: Settings,
    readonly size: number,
    public purpose: Purpose,
    readonly source?: DemandSource,
  ) {
    if (size * settings.longestLeadTime > MOST_PIPELINE_SLOTS) {
      throw new InputError(
        `${size} environments with lead time ${settings.longestLeadTime} pass the limit of 1e8 orders under way. Lower \`size\`.`,
      );
    }
    this.demand = new DemandLanes(size, source);
    this.stock = new StockLanes(size, settings.longestLeadTime);
    this.observations = batchOf(this.stock, this.demand, new Float64Array(size));
    this.episodes = new Float64Array(size);
    this.remaining = new Float64Array(size);
    this.lastDemand = new Float64Array(size);
  }

  /** Starts consecutive episodes in all lanes. */
  reset(options?: SeedOptions): void {
    const given = options === undefined ? ({} as ResetOptions) : validate(resetSchema, options, 'the reset options');
    if (given.seed !== undefined) this.generator = undefined;
    const { seed = this.generator && drawSeed(this.generator), episode, purpose } = given;
    const continues = seed === undefined && this.started;
    const first = episode ?? (continues ? this.episodes.reduce((latest, other) => Math.max(latest, other)) + 1 : 0);
    this.seed = seed ?? this.seed;
    this.purpose = purpose ?? this.purpose;
    this.started = false;
    for (let lane = 0; lane < this.size; lane++) this.start(lane, first + lane);
    this.started = true;
  }

  start(lane: number, episode: number): void {
    const config = this.settings.of(this.seed, this.purpose, episode);
    const length = episodeLength(config);
    this.demand.start(lane, config.demand, this.seed, this.purpose, episode, length);
    this.stock.start(lane, config);
    this.episodes[lane] = episode;
    this.remaining[lane] = length;
    this.observations.periodsLeft[lane] = shownPeriodsLeft(config, length);
  }

  /** Plays one period of a lane and returns its cost. */
  step(lane: number, order: number): number {
    const demand = this.demand.next(lane);
    this.lastDemand[lane] = demand;
    this.remaining[lane]--;
    this.observations.periodsLeft[lane]--;
    return this.stock.advance(lane, order, demand);
  }

  /**
   * `step` for every lane. Returns how many episodes it ended. Each loop has a function to itself, which V8 then
   * compiles with its whole body inlined. In one loop, half stays behind calls that allocate.
   */
  stepAll(orders: Float64Array, rewards: Float64Array): number {
    this.demand.nextAll(this.lastDemand);
    this.stock.advanceAll(orders, this.lastDemand, rewards);
    return this.countDown();
  }

  private countDown(): number {
    const { remaining } = this;
    const { periodsLeft } = this.observations;
    let ended = 0;
    for (let lane = 0; lane < remaining.length; lane++) {
      periodsLeft[lane]--;
      if (--remaining[lane] === 0) ended++;
    }
    return ended;
  }

  orderSpace(): Orders {
    const { maxOrder, demand } = this.settings.base;
    return new Orders(maxOrder ?? LARGEST_ORDER, Math.max(1, Math.ceil(2 * demand.mean + demand.sd)));
  }
}
