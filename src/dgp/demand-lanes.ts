import { InputError, show } from '../errors.js';
import type { DemandConfig } from './demand-config.js';
import { InfeasibleDemandError, isBelowBoundary, leastVariance } from './feasibility.js';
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
  readonly streams: RandomStream[];
  /** How often an infeasible MSE was raised to the boundary, over all lanes. */
  lifts = 0;
  private readonly words: Int32Array;
  private readonly configs: DemandConfig[] = [];
  private readonly paths: DemandPath[] = [];
  private readonly mixture = new Mixture();
  /** Set while every path has had this same demand, as in most test beds. It needs no fit and no smoothing. */
  private steadyPoisson?: DemandConfig;
  private readonly poisson = new RepeatedPoisson();

  constructor(
    size: number,
    private readonly source?: DemandSource,
  ) {
    this.forecast = new Float64Array(size);
    this.mse = new Float64Array(size);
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
    if (this.configs.length === 0 && !this.source && isSteadyPoisson(demand)) this.steadyPoisson = demand;
    else if (demand !== this.steadyPoisson) this.steadyPoisson = undefined;
    this.configs[lane] = demand;
    this.forecast[lane] = demand.mean;
    this.mse[lane] = demand.sd * demand.sd;
  }

  /** Draws the lane's next demand, and smooths it into the forecast and MSE. */
  next(lane: number): number {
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
    else for (let lane = from; lane < to; lane++) demands[lane] = this.next(lane);
  }

  private assertFeasible(lane: number): void {
    const forecast = this.forecast[lane];
    if (isBelowBoundary(forecast, this.mse[lane])) throw new InfeasibleDemandError(forecast, this.mse[lane]);
  }

  private lift(lane: number): void {
    const forecast = this.forecast[lane];
    if (!this.configs[lane].liftVariance || !isBelowBoundary(forecast, this.mse[lane])) return;
    this.mse[lane] = leastVariance(forecast);
    this.lifts++;
  }

  private fromSource(lane: number): number {
    const demand = this.paths[lane](this.forecast[lane], this.mse[lane]);
    if (isDemand(demand)) return demand;
    throw new InputError(`The demand source gave ${show(demand)}, but demand must be a whole number of 0 or more.`);
  }
}
