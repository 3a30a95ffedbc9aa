// How often lead-time demand stayed at or under the level that was meant to cover it.

import { type LevelPolicy, s1a, s1b, s2 } from '../../agents/baselines/index.js';
import { demandStateAt } from '../../dgp/demand-columns.js';
import { seasonLengthOf } from '../../dgp/demand-config.js';
import { DemandLanes } from '../../dgp/demand-lanes.js';
import type { DemandState } from '../../dgp/smoothing.js';
import { type DemandSource, replayDemand } from '../../dgp/sources.js';
import type { Replay } from './replays.js';

export const CALIBRATED = { s1a, s1b, s2 };

export interface Coverage {
  /** Periods whose lead-time demand lies wholly within the replay, and in stock. */
  windows: number;
  /** For each of CALIBRATED, the windows whose demand did not pass the level. */
  real: number[];
  /** The same on demand drawn from the fitted process, averaged over paths. */
  modelled: number[];
}

/** The periods that open such a window. */
function windowsOf({ config: { leadTime }, demand, outOfStock }: Replay): number[] {
  let lastUnknown = -1;
  return [...demand.keys()].flatMap((end) => {
    if (outOfStock.has(end)) lastUnknown = end;
    return end - leadTime > lastUnknown ? [end - leadTime] : [];
  });
}

function covered(
  policies: readonly LevelPolicy[],
  { config, demand: { length }, outOfStock }: Replay,
  windows: readonly number[],
  path: { seed: number; episode: number; source?: DemandSource },
): number[] {
  const lanes = new DemandLanes(1, path.source, seasonLengthOf([config.demand]));
  lanes.start(0, config.demand, path.seed, 'test', path.episode, length - outOfStock.size);
  const states: DemandState[] = [];
  const soFar = [0];
  for (let period = 0; period < length; period++) {
    states.push(demandStateAt(lanes.columns, 0));
    if (outOfStock.has(period)) lanes.pass(0);
    soFar.push(soFar[period] + (outOfStock.has(period) ? 0 : lanes.next(0)));
  }
  const span = config.leadTime + 1;
  return policies.map((policy) =>
    windows.reduce((count, at) => count + Number(soFar[at + span] - soFar[at] <= policy.level(states[at])), 0),
  );
}

/** The item's modelled paths are the test episodes from `firstEpisode` on. */
export function coverageOf(replay: Replay, seed: number, firstEpisode: number, paths: number): Coverage {
  const { config, demand, outOfStock } = replay;
  const windows = windowsOf(replay);
  const known = demand.filter((_, period) => !outOfStock.has(period));
  const policies = Object.values(CALIBRATED).map((make) => make(config));
  const modelled = policies.map(() => 0);
  for (let episode = firstEpisode; episode < firstEpisode + paths; episode++) {
    for (const [index, count] of covered(policies, replay, windows, { seed, episode }).entries())
      modelled[index] += count / paths;
  }
  return {
    windows: windows.length,
    real: covered(policies, replay, windows, { seed, episode: 0, source: replayDemand(known) }),
    modelled,
  };
}
