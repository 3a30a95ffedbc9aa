// An evaluation's episodes as jobs, which any thread can play.
import type { Purpose } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import type { AnyPolicy } from '../env/policy.js';
import { type RollOut, rollOut } from '../env/roll-out.js';
import type { Setting } from '../env/setting.js';
import type { Population, SettingPicker } from '../env/setting-picker.js';
import { whyNoRole } from './entrants.js';

export interface EpisodesPlan {
  kind: 'episodes';
  /** The setting without its problem, which is code. */
  fields: object;
  population?: Population;
  source?: DemandSource;
  seed: number;
  purpose: Purpose;
  traces: number;
}

export interface EpisodesJob {
  /** The place of their setting among the picker's extremes. */
  item: number;
  episodes: Int32Array;
}

export interface PlayedEpisodes {
  played: RollOut;
  /** For each policy, why it is not the optimum or the bound that it says it is. */
  doubts: (string | undefined)[];
}

const CHUNK = 2048;
const FEWEST_EPISODES = 256;
/** Long episodes come in smaller jobs, so that threads end together. */
const PERIODS_IN_JOB = 500_000;

export const fieldsOf = ({ problem, ...fields }: Setting): object => fields;

export function episodeJobs(picker: SettingPicker, { seed, purpose }: EpisodesPlan, episodes: number): EpisodesJob[] {
  const groups = new Map<Setting, number[]>();
  for (let episode = 0; episode < episodes; episode++) {
    const setting = picker.of(seed, purpose, episode);
    (groups.get(setting) ?? groups.set(setting, []).get(setting))?.push(episode);
  }
  const items = new Map(picker.extremes.map((setting, item) => [setting, item]));
  const size = picker.base.periods * CHUNK > PERIODS_IN_JOB ? FEWEST_EPISODES : CHUNK;
  // Settings with one alpha share their tables, which stay in the cache only while they are in use.
  return [...groups]
    .sort(([one], [other]) => one.demand.alpha - other.demand.alpha)
    .flatMap(([setting, numbers]) =>
      Array.from({ length: Math.ceil(numbers.length / size) }, (_, at) => ({
        item: items.get(setting) as number,
        episodes: new Int32Array(numbers.slice(at * size, (at + 1) * size)),
      })),
    );
}

export function episodePlayer(
  { seed, purpose, source, traces }: EpisodesPlan,
  { problem, extremes }: SettingPicker,
  madeFor: (setting: Setting) => AnyPolicy[],
): (job: EpisodesJob) => PlayedEpisodes {
  let last: { item: number; policies: AnyPolicy[] } | undefined;
  return ({ item, episodes }) => {
    const setting = extremes[item];
    if (last?.item !== item) last = { item, policies: madeFor(setting) };
    return {
      played: rollOut({ problem, setting, seed, purpose, source, episodes, traceBelow: traces }, last.policies),
      doubts: last.policies.map((policy) => whyNoRole(policy, setting, source)),
    };
  };
}
