// Under drift a few busy episodes carry most of the cost, and most of the gradient's noise. No action changes demand, so
// an episode's demand can be looked at before it is played, for a twentieth of the work. Busy episodes are then played
// more often and weigh less, which leaves the gradient's mean as it was (importance sampling).
import type { RandomStream } from '../../dgp/random.js';
import type { DemandSource } from '../../dgp/sources.js';
import { episodeLength, type Setting } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Simulator } from '../../env/simulator.js';

export interface Picked {
  episode: number;
  setting: Setting;
  weight: number;
}

/** The interest of an episode without demand. One with the expected demand has 1 more. */
const LEAST_INTEREST = 0.4;

/** Picks `count` of the `count × screening` episodes from number `first` on. A busy one may come more than once. */
export type Screen = (first: number, count: number, random: RandomStream) => Picked[];

export function screenOf(
  { picker, source }: { picker: SettingPicker; source?: DemandSource },
  settingOf: (episode: number) => Setting,
  screening: number,
  seed: number,
): Screen {
  const { chance } = new Simulator(picker, { size: 1, purpose: 'training', source });

  function interestOf(episode: number, setting: Setting): number {
    const length = episodeLength(setting);
    chance.start(0, setting, seed, 'training', episode);
    const expected = length * chance.forecast.reduce((sum, forecast) => sum + forecast);
    let demand = 0;
    for (let period = 0; period < length; period++) {
      chance.next(0, 1);
      demand += chance.totalDemand(0);
    }
    return LEAST_INTEREST + demand / (expected + 1);
  }

  return (first, count, random) => {
    const settings = Array.from({ length: count * screening }, (_, at) => settingOf(first + at));
    if (screening === 1) return settings.map((setting, at) => ({ episode: first + at, setting, weight: 1 }));
    const interests = settings.map((setting, at) => interestOf(first + at, setting));
    const total = interests.reduce((sum, interest) => sum + interest);
    // Evenly spaced marks along the summed interests.
    const offset = random.uniform();
    let [at, reached] = [0, interests[0]];
    return Array.from({ length: count }, (_, mark) => {
      while (reached < ((mark + offset) * total) / count && at < interests.length - 1) reached += interests[++at];
      return { episode: first + at, setting: settings[at], weight: total / (interests.length * interests[at]) };
    });
  };
}
