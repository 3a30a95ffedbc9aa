// How often lead-time demand stayed at or under the level that was meant to cover it.
import { type LevelPolicy, s1a, s1b, s2 } from '../../agents/baselines/index.js';
import { DemandLanes } from '../../dgp/demand-lanes.js';
import { type DemandSource, replayDemand } from '../../dgp/sources.js';
import type { Config } from '../../problems/inventory/config.js';
import type { Replay } from './replays.js';

export const CALIBRATED = { s1a, s1b, s2 };

export interface Coverage {
  /** Periods whose lead-time demand lies wholly within the replay. */
  windows: number;
  /** For each of CALIBRATED, the windows whose demand did not pass the level. */
  real: number[];
  /** The same on demand drawn from the fitted process, averaged over paths. */
  modelled: number[];
}

function covered(
  policies: readonly LevelPolicy[],
  config: Config,
  length: number,
  path: { seed: number; episode: number; source?: DemandSource },
): number[] {
  const lanes = new DemandLanes(1, path.source);
  lanes.start(0, config.demand, path.seed, 'test', path.episode, length);
  const states = [];
  const soFar = [0];
  for (let period = 0; period < length; period++) {
    states.push({ forecast: lanes.forecast[0], mse: lanes.mse[0] });
    soFar.push(soFar[period] + lanes.next(0));
  }
  const span = config.leadTime + 1;
  const starts = states.slice(0, Math.max(0, length - config.leadTime));
  return policies.map((policy) =>
    starts.reduce((count, state, at) => count + Number(soFar[at + span] - soFar[at] <= policy.level(state)), 0),
  );
}

/** The item's modelled paths are the test episodes from `firstEpisode` on. */
export function coverageOf({ config, demand }: Replay, seed: number, firstEpisode: number, paths: number): Coverage {
  const policies = Object.values(CALIBRATED).map((make) => make(config));
  const modelled = policies.map(() => 0);
  for (let episode = firstEpisode; episode < firstEpisode + paths; episode++) {
    for (const [index, count] of covered(policies, config, demand.length, { seed, episode }).entries())
      modelled[index] += count / paths;
  }
  return {
    windows: Math.max(0, demand.length - config.leadTime),
    real: covered(policies, config, demand.length, { seed, episode: 0, source: replayDemand(demand) }),
    modelled,
  };
}
