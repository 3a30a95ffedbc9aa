import { InputError, show } from '../errors.js';
import {
  type DemandColumns,
  demandColumns,
  isSeasonal,
  liftVariance,
  passOver,
  type SeasonalColumns,
  smoothSeasonal,
  startDemandState,
} from './demand-columns.js';
import { type DemandConfig, hasSeasonOrTrend } from './demand-config.js';
import { InfeasibleDemandError, isBelowBoundary } from './feasibility.js';
import { drawListed } from './listed.js';
import { isPoisson, Mixture } from './mixture.js';
import { type Purpose, RandomStream } from './random.js';
import { RepeatedPoisson, SMALL_MEAN } from './samplers.js';
import { nextForecast, nextMse } from './smoothing.js';
import { type DemandPath, type DemandSource, isDemand } from './sources.js';

const isSteadyPoisson = ({ mean, sd, alpha, beta }: DemandConfig): boolean =>
  alpha === 0 && beta === 0 && mean > 1e-6 && mean < SMALL_MEAN && isPoisson((sd * sd) / mean - 1);

/** The demand process, for several independent paths side by side. Each lane holds one path at a time. */
export class DemandLanes {
  readonly forecast: Float64Array;
  readonly mse: Float64Array;
  /** Those two, and with a season or a trend the rest of the state. */
  readonly columns: DemandColumns;
  readonly streams: RandomStream[];
  /** How often an infeasible MSE was raised to the boundary, over all lanes. */
  lifts = 0;
  /** How often a trend took the level below 0, where it was held. */
  floorHits = 0;
  /** Whether every path so far has been the paper's process, which has a loop of its own. */
  private isPlain = true;
  private readonly words: Int32Array;
  private readonly configs: DemandConfig[] = [];
  private readonly paths: DemandPath[] = [];
  private readonly mixture = new Mixture();
  /** Set while every path has had this same demand, as in most test beds. It needs no fit and no smoothing. */
  private steadyPoisson?: DemandConfig;
  private readonly poisson = new RepeatedPoisson();

  /** `seasonLength` is what `seasonLengthOf` says of the demands that will be started. */
  constructor(
    size: number,
    private readonly source?: DemandSource,
    seasonLength?: number,
  ) {
    this.columns = demandColumns(size, seasonLength);
    this.forecast = this.columns.forecast;
    this.mse = this.columns.mse;
    this.words = new Int32Array(4 * size);
    this.streams = RandomStream.sideBySide(this.words);
  }

  /** The path depends on the seed, purpose, episode and which of its streams this is, and not on the lane. */
  start(
    lane: number,
    demand: DemandConfig,
    seed: number,
    purpose: Purpose,
    episode: number,
    length: number,
    stream = 0,
  ): void {
    const random = this.streams[lane];
    random.restart(seed, purpose, episode, 'demand', stream);
    if (this.source) {
      const path = this.source.start({ episode, stream, length, demand, random });
      if (typeof path !== 'function') {
        throw new InputError(`A demand source's start must return a function that gives demand, not ${show(path)}.`);
      }
      this.paths[lane] = path;
    }
    if (demand.probabilities || hasSeasonOrTrend(demand)) this.isPlain = false;
    if (this.configs.length === 0 && !this.source && this.isPlain && isSteadyPoisson(demand))
      this.steadyPoisson = demand;
    else if (demand !== this.steadyPoisson) this.steadyPoisson = undefined;
    this.configs[lane] = demand;
    const isFloored = startDemandState(this.columns, lane, demand);
    if (!hasSeasonOrTrend(demand)) return;
    const { seasonStride } = this.columns;
    if (!seasonStride) throw new Error('These lanes were made without room for a season or a trend.');
    if (demand.season && demand.season.length !== seasonStride) {
      throw new InputError(
        `One \`demand.season\` has ${demand.season.length} indices and another ${seasonStride}. Repeat them until all are equally long.`,
      );
    }
    this.count(lane, isFloored);
  }

  /** Draws the lane's next demand, and smooths it into the forecast and MSE. */
  next(lane: number): number {
    const { columns } = this;
    const demand = this.configs[lane];
    if (demand.probabilities && !this.source) return drawListed(demand.probabilities, this.streams[lane]);
    return isSeasonal(columns) && hasSeasonOrTrend(demand) ? this.nextSeasonal(columns, lane) : this.nextPlain(lane);
  }

  /** A period whose demand is unknown teaches nothing, but season and trend move on. */
  pass(lane: number): void {
    passOver(this.columns, lane, this.configs[lane]);
  }

  private nextSeasonal(columns: SeasonalColumns, lane: number): number {
    const demand = this.source
      ? this.fromSource(lane)
      : this.mixture.drawWith(this.forecast[lane], this.mse[lane], this.streams[lane]);
    this.count(lane, smoothSeasonal(columns, lane, demand, this.configs[lane]));
    return demand;
  }

  /** Under season or trend no choice of beta keeps every state feasible, so the variance is always lifted. */
  private count(lane: number, isFloored: boolean): void {
    if (isFloored) this.floorHits++;
    if (!this.source && liftVariance(this.columns, lane)) this.lifts++;
  }

  private nextPlain(lane: number): number {
    const { alpha, beta } = this.configs[lane];
    const canTurnInfeasible = beta !== alpha && !this.source;
    if (canTurnInfeasible) this.assertFeasible(lane);
    const forecast = this.forecast[lane];
    const mse = this.mse[lane];
    const demand = this.source ? this.fromSource(lane) : this.mixture.drawWith(forecast, mse, this.streams[lane]);
    this.forecast[lane] = nextForecast(forecast, demand, alpha);
    this.mse[lane] = nextMse(mse, forecast, demand, beta);
    // At once, so that policies see the MSE that the next draw will have.
    if (canTurnInfeasible) this.lift(lane);
    return demand;
  }

  /** `next` for a range of lanes. */
  nextAll(demands: Float64Array, from: number, to: number): void {
    if (this.steadyPoisson) this.poisson.drawAll(this.words, this.steadyPoisson.mean, demands, from, to);
    else if (this.isPlain) for (let lane = from; lane < to; lane++) demands[lane] = this.nextPlain(lane);
    else for (let lane = from; lane < to; lane++) demands[lane] = this.next(lane);
  }

  private assertFeasible(lane: number): void {
    const forecast = this.forecast[lane];
    if (isBelowBoundary(forecast, this.mse[lane])) throw new InfeasibleDemandError(forecast, this.mse[lane]);
  }

  private lift(lane: number): void {
    if (this.configs[lane].liftVariance && liftVariance(this.columns, lane)) this.lifts++;
  }

  private fromSource(lane: number): number {
    const demand = this.paths[lane](this.forecast[lane], this.mse[lane]);
    if (isDemand(demand)) return demand;
    throw new InputError(`The demand source gave ${show(demand)}, but demand must be a whole number of 0 or more.`);
  }
}
