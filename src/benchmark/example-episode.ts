import type { Purpose } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import type { AnyPolicy } from '../env/policy.js';
import { rollOut } from '../env/roll-out.js';
import { episodeLength, type Setting } from '../env/setting.js';
import type { SettingPicker } from '../env/setting-picker.js';
import type { TracedPeriod } from '../env/trace.js';

/** What fixes an evaluation's episodes. */
export interface Luck {
  seed: number;
  purpose: Purpose;
  source?: DemandSource;
}

export interface Episode {
  episode: number;
  /** The episode's own setting, which differs from the evaluation's under a population. */
  config: Setting;
}

const CANDIDATES = 100;
/** More would not be legible in a plot. */
const MOST_PERIODS = 250;

/** Most low-volume paths die out, so the first episode is often blank. This one has about the demand expected. */
export function mostOrdinary(picker: SettingPicker, luck: Luck, episodes: number): Episode {
  const { problem } = picker;
  const candidates = Array.from({ length: Math.min(episodes, CANDIDATES) }, (_, episode) => {
    const config = picker.of(luck.seed, luck.purpose, episode);
    const stopAfter = Math.min(MOST_PERIODS, episodeLength(config));
    const setting = { ...config, warmUp: 0, periods: episodeLength(config) };
    const [demand] = rollOut({ problem, setting, ...luck, episodes: [episode], stopAfter }, []).demand;
    const streams = problem.demands?.(config) ?? [config.demand];
    return { episode, config, rate: demand / stopAfter, expected: streams.reduce((sum, { mean }) => sum + mean, 0) };
  });
  const meanRate = candidates.reduce((sum, { rate }) => sum + rate, 0) / candidates.length;
  let [best] = candidates;
  let leastMiss = Infinity;
  for (const candidate of candidates) {
    // An item with no demand gives NaN here, and is passed over. A source need not keep to the setting's mean.
    const miss = Math.abs(candidate.rate / (luck.source ? meanRate : candidate.expected) - 1);
    if (miss < leastMiss) [best, leastMiss] = [candidate, miss];
  }
  return { episode: best.episode, config: best.config };
}

/** The episode as each policy plays it. A long one is cut short. */
export function traceEpisode(
  { problem }: SettingPicker,
  luck: Luck,
  { episode, config: setting }: Episode,
  policies: readonly AnyPolicy[],
): TracedPeriod[][] {
  const stopAfter = Math.min(episodeLength(setting), Math.max(MOST_PERIODS, setting.warmUp + 1));
  const tracing = { traceBelow: Infinity, tracePeriods: MOST_PERIODS, stopAfter };
  const played = rollOut({ problem, setting, ...luck, episodes: [episode], ...tracing }, policies);
  return played.policies.map(({ trace }) => trace);
}
