import { InputError, show } from '../errors.js';
import type { DemandConfig } from './demand-config.js';
import { InfeasibleDemandError, isBelowBoundary, leastVariance } from './feasibility.js';
import { Mixture } from './mixture.js';
import { type Purpose, RandomStream } from './random.js';
import { nextForecast, nextMse } from './smoothing.js';
import { type DemandPath, type DemandSource, isDemand } from './sources.js';

/** The demand process, for several independent paths side by side. Each lane holds one path at a time. */
export class DemandLanes {
  readonly forecast: Float64Array;
  readonly mse: Float64Array;
  readonly streams: RandomStream[];
  /** How often an infeasible MSE was raised to the boundary, over all lanes. */
  lifts = 0;
  private readonly configs: DemandConfig[] = [];
  private readonly paths: DemandPath[] = [];
  private readonly mixture = new Mixture();

  constructor(
    size: number,
    private readonly source?: DemandSource,
  ) {
    this.forecast = new Float64Array(size);
    this.mse = new Float64Array(size);
    this.streams = Array.from({ length: size }, () => new RandomStream());
  }

  /** The path depends on the seed, purpose and episode, and not on the lane. */
  start(lane: number, demand: DemandConfig, seed: number, purpose: Purpose, episode: number, length: number): void {
    const random = this.streams[lane];
    random.restart(seed, purpose, episode, 'demand');
    if (this.source) {
      const path = this.source.start({ episode, length, demand, random });
      if (typeof path !== 'function') {
        throw new InputError(`A demand source's start must return a function that gives demand, not ${show(path)}.`);
      }
      this.paths[lane] = path;
    }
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

  /** `next` for every lane. */
  nextAll(demands: Float64Array): void {
    for (let lane = 0; lane < demands.length; lane++) demands[lane] = this.next(lane);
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
