// All the luck in many episodes. It never sees an action, so every policy meets the same.
import { DemandLanes } from '../dgp/demand-lanes.js';
import { type Purpose, RandomStream } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import type { ChanceColumns } from './lanes.js';
import type { Draw, Problem } from './problem.js';
import { episodeLength, type Setting, shownPeriodsLeft } from './setting.js';
import type { Shape } from './shape.js';

function drawFrom(draw: Draw, random: RandomStream): number {
  let left = random.uniform();
  if (draw === 'uniform') return left;
  let value = 0;
  while (value < draw.length - 1 && left >= draw[value]) left -= draw[value++];
  return value;
}

export class Chance implements ChanceColumns {
  readonly forecast: Float64Array;
  readonly mse: Float64Array;
  readonly trend?: Float64Array;
  readonly season?: Float64Array;
  readonly seasonStride?: number;
  readonly periodsLeft: Float64Array;
  readonly demand: Float64Array;
  readonly draws: Float64Array;
  /** A lane's streams lie side by side in it. */
  readonly process: DemandLanes;
  /** For the draws other than demand: a stream a lane, or none if there are no such draws. */
  readonly drawStreams: RandomStream[];
  private readonly streams: number;
  private readonly drawNames: readonly string[];
  private readonly distributions: Draw[][] = [];

  constructor(
    private readonly problem: Problem,
    shape: Shape,
    size: number,
    source?: DemandSource,
  ) {
    this.streams = shape.demands ?? 1;
    this.drawNames = shape.draws;
    this.process = new DemandLanes(size * this.streams, source, shape.seasonLength);
    this.forecast = this.process.forecast;
    this.mse = this.process.mse;
    ({ trend: this.trend, season: this.season, seasonStride: this.seasonStride } = this.process.columns);
    this.periodsLeft = new Float64Array(size);
    this.demand = new Float64Array(size * this.streams);
    this.draws = new Float64Array(size * shape.draws.length);
    this.drawStreams = Array.from({ length: shape.draws.length > 0 ? size : 0 }, () => new RandomStream());
  }

  /** The path depends on the seed, purpose and episode, and not on the lane. */
  start(lane: number, setting: Setting, seed: number, purpose: Purpose, episode: number): void {
    const { problem, streams } = this;
    const length = episodeLength(setting);
    const demands = problem.demands?.(setting);
    for (let stream = 0; stream < streams; stream++) {
      const demand = demands ? demands[stream] : setting.demand;
      this.process.start(lane * streams + stream, demand, seed, purpose, episode, length, stream);
    }
    this.periodsLeft[lane] = shownPeriodsLeft(setting, length);
    if (this.drawNames.length === 0) return;
    const draws = problem.draws?.(setting) ?? {};
    this.distributions[lane] = this.drawNames.map((name) => draws[name]);
    this.drawStreams[lane].restart(seed, purpose, episode, 'draws');
  }

  /** Draws a period's luck, and moves the forecasts on. */
  next(from: number, to: number): void {
    this.process.nextAll(this.demand, from * this.streams, to * this.streams);
    const count = this.drawNames.length;
    for (let lane = from; count > 0 && lane < to; lane++) {
      for (let index = 0; index < count; index++)
        this.draws[lane * count + index] = drawFrom(this.distributions[lane][index], this.drawStreams[lane]);
    }
  }

  /** A lane's last demand, summed over its streams. */
  totalDemand(lane: number): number {
    let total = 0;
    for (let at = lane * this.streams; at < (lane + 1) * this.streams; at++) total += this.demand[at];
    return total;
  }
}
