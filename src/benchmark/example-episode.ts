import { policyFor } from '../env/policy.js';
import { rollOut } from '../env/roll-out.js';
import { episodeLength } from '../env/setting.js';
import type { Population } from '../env/setting-picker.js';
import type { Config } from '../problems/inventory/config.js';
import { inventory } from '../problems/inventory/index.js';
import type { Policy, PolicyLike, TraceRow } from '../problems/inventory/observation.js';
import { pickerFor } from '../problems/problem-of.js';
import type { Evaluation } from './result.js';

/** One of an evaluation's episodes, as each policy played it. */
export interface ExampleEpisode {
  episode: number;
  /** The episode's own setting, which differs from the evaluation's under a population. */
  config: Config;
  /** One for each policy. A long episode is cut short. */
  traces: TraceRow[][];
}

const CANDIDATES = 100;
/** More would not be legible in a plot. */
const MOST_PERIODS = 250;

/** Most low-volume paths die out, so the first episode is often blank. This one has about the demand expected. */
function mostOrdinary({ config, seed, episodes }: Evaluation, population?: Population): [number, Config] {
  const settings = pickerFor(config, { population });
  let best: [number, Config] = [0, settings.of(seed, 'test', 0)];
  let leastMiss = Infinity;
  for (let episode = 0; episode < Math.min(episodes, CANDIDATES); episode++) {
    const setting = settings.of(seed, 'test', episode);
    const shown = { ...setting, warmUp: 0, periods: Math.min(MOST_PERIODS, episodeLength(setting)) };
    const [demand] = rollOut(
      { problem: inventory, setting: shown, seed, purpose: 'test', episodes: [episode] },
      [],
    ).demand;
    // An item with no demand gives NaN here, and is passed over.
    const miss = Math.abs(demand / (shown.periods * setting.demand.mean) - 1);
    if (miss < leastMiss) [best, leastMiss] = [[episode, setting], miss];
  }
  return best;
}

/** Also gives the policies as made for that episode's setting. */
export function exampleEpisode(
  evaluation: Evaluation,
  given: readonly PolicyLike[],
  population?: Population,
): { example: ExampleEpisode; policies: Policy[] } {
  const [episode, config] = mostOrdinary(evaluation, population);
  const policies = given.map((policy) => policyFor(policy, config));
  const tracing = { traceBelow: Infinity, tracePeriods: MOST_PERIODS };
  const played = rollOut(
    { problem: inventory, setting: config, seed: evaluation.seed, purpose: 'test', episodes: [episode], ...tracing },
    policies,
  );
  return { example: { episode, config, traces: played.policies.map(({ trace }) => trace as TraceRow[]) }, policies };
}
