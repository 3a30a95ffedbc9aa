// What an agent was trained for, and whether a setting falls outside it.
import type { Problem } from '../../env/problem.js';
import { episodeLength, type Setting } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';

function measuresOf(problem: Problem, setting: Setting): Record<string, number> {
  const { demand, episodeEnd } = setting;
  return {
    mean: demand.mean,
    'sd / mean': demand.mean > 0 ? demand.sd / demand.mean : 0,
    alpha: demand.alpha,
    'beta - alpha': demand.beta - demand.alpha,
    'season length': demand.season?.length ?? 0,
    'highest / lowest index': demand.season ? Math.max(...demand.season) / Math.min(...demand.season) : 1,
    trend: demand.trend ?? 0,
    damping: demand.damping ?? 1,
    'trend alpha': demand.trendAlpha ?? 0,
    'season alpha': demand.seasonAlpha ?? 0,
    'listed probabilities': demand.probabilities?.length ?? 0,
    ...problem.measures(setting),
    'ongoing episodes': Number(episodeEnd === 'truncate'),
    'episode length': episodeEnd === 'truncate' ? 0 : episodeLength(setting),
  };
}

/** The least and most of each measure in training. */
export type Scope = Record<string, [least: number, most: number]>;

export function scopeOf({ problem, extremes }: SettingPicker): Scope {
  const scope: Scope = {};
  for (const setting of extremes) {
    for (const [name, value] of Object.entries(measuresOf(problem, setting))) {
      const [least, most] = scope[name] ?? [value, value];
      scope[name] = [Math.min(least, value), Math.max(most, value)];
    }
  }
  // Every episode passes through the shorter horizons.
  scope['episode length'][0] = 0;
  return scope;
}

function words(name: string, value: number): string {
  if (name === 'lost sales' || name === 'censored' || name === 'ongoing episodes') return value ? 'on' : 'off';
  return name === 'order cap' && value === 0 ? 'none' : String(Number(value.toPrecision(4)));
}

/**
 * Each measure in which `setting` lies outside the scope, with a phrase that says how. A measure that is newer than the
 * scope had the value that it has in `trained`, the agent's own setting.
 */
export function outsideScope(
  scope: Scope,
  problem: Problem,
  trained: Setting,
  setting: Setting,
): [measure: string, how: string][] {
  const own = measuresOf(problem, trained);
  return Object.entries(measuresOf(problem, setting)).flatMap(([name, value]): [string, string][] => {
    const [least, most] = scope[name] ?? [own[name], own[name]];
    const slack = 1e-6 * Math.abs(value);
    if (value >= least - slack && value <= most + slack) return [];
    const span = least === most ? words(name, least) : `${words(name, least)} to ${words(name, most)}`;
    return [[name, `${name} is ${words(name, value)} (trained for ${span})`]];
  });
}
