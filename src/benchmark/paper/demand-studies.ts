// The data behind the paper's four figures of the demand process.
import { type DemandConfig, resolveDemand } from '../../dgp/demand-config.js';
import { DemandLanes } from '../../dgp/demand-lanes.js';
import { generateDemand } from '../../dgp/generate.js';
import { type Family, Mixture } from '../../dgp/mixture.js';
import { arimaDemand, type DemandSource } from '../../dgp/sources.js';
import { type Estimate, estimate } from '../estimate.js';

export interface DemandRange {
  period: number;
  /** The 1st, 10th, 50th, 90th and 99th percentile. */
  percentiles: number[];
}

export interface PathPeriod {
  period: number;
  demand: number;
  forecast: number;
  sd: number;
  a: number;
  family: Family;
}

export interface MeanDemand extends Estimate {
  period: number;
}

export interface DemandStudies {
  /** How many paths each range and mean is taken over. */
  paths: number;
  ranges: { independent: DemandRange[]; autocorrelated: DemandRange[] };
  examples: { falling: PathPeriod[]; rising: PathPeriod[] };
  means: { process: MeanDemand[]; arima: MeanDemand[] };
}

/** The paper gives these for its example paths and for the ARIMA bias. It gives none for the ranges. */
const EXAMPLE = resolveDemand({ mean: 10, sd: Math.sqrt(60), alpha: 0.05 });
const BIAS = resolveDemand({ mean: 2, sd: 2, alpha: 0.1 });
const RANGES = resolveDemand({ mean: 20, sd: 6, alpha: 0.2 });
const RANGE_PERIODS = 100;
const PERIODS = 500;
const CANDIDATE_PATHS = 100;
const MOST_PATHS = 10_000;

export function demandStudies({ seed, episodes }: { seed: number; episodes: number }): DemandStudies {
  const paths = Math.min(episodes, MOST_PATHS);

  /** Measures the demand of all paths in the first period and in 50 more. */
  function across<Measures>(
    demand: DemandConfig,
    periods: number,
    measure: (demands: Float64Array) => Measures,
    source?: DemandSource,
  ): (Measures & { period: number })[] {
    const lanes = new DemandLanes(paths, source);
    for (let lane = 0; lane < paths; lane++) lanes.start(lane, demand, seed, 'test', lane, periods);
    const demands = new Float64Array(paths);
    const measured = [];
    for (let period = 1; period <= periods; period++) {
      for (let lane = 0; lane < paths; lane++) demands[lane] = lanes.next(lane);
      if (period === 1 || period % (periods / 50) === 0) measured.push({ period, ...measure(demands) });
    }
    return measured;
  }

  const range = (demands: Float64Array): { percentiles: number[] } => {
    const sorted = demands.toSorted();
    return { percentiles: [1, 10, 50, 90, 99].map((percent) => sorted[Math.floor((percent * paths) / 100)]) };
  };
  return {
    paths,
    ranges: {
      independent: across({ ...RANGES, alpha: 0, beta: 0 }, RANGE_PERIODS, range),
      autocorrelated: across(RANGES, RANGE_PERIODS, range),
    },
    examples: examplePaths(seed),
    means: { process: across(BIAS, PERIODS, estimate), arima: across(BIAS, PERIODS, estimate, arimaDemand()) },
  };
}

/** Of 100 paths, those whose last forecast is the lowest and the highest. */
function examplePaths(seed: number): DemandStudies['examples'] {
  const mixture = new Mixture();
  const candidates = Array.from({ length: CANDIDATE_PATHS }, (_, episode) =>
    Array.from(generateDemand(EXAMPLE, { periods: PERIODS, seed, episode }), ({ demand, forecast, mse }, index) => {
      const { a, family } = mixture.fit(forecast, mse);
      return { period: index + 1, demand, forecast, sd: Math.sqrt(mse), a, family };
    }),
  ).sort((one, other) => one[PERIODS - 1].forecast - other[PERIODS - 1].forecast);
  return { falling: candidates[0], rising: candidates[CANDIDATE_PATHS - 1] };
}
