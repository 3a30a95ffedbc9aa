// What an agent was trained for, and whether a setting falls outside it.

import type { EpisodeOptions } from '../../env/settings.js';
import { type Config, episodeLength, varyConfig } from '../../problems/inventory/config.js';
import { costRatio } from '../../problems/inventory/order-scale.js';

/** Only ratios of costs matter to a policy, so only those are compared. */
const MEASURES: Record<string, (config: Config) => number> = {
  mean: ({ demand }) => demand.mean,
  'sd / mean': ({ demand }) => (demand.mean > 0 ? demand.sd / demand.mean : 0),
  alpha: ({ demand }) => demand.alpha,
  'beta - alpha': ({ demand }) => demand.beta - demand.alpha,
  'lead time': ({ leadTime }) => leadTime,
  'penalty / holding cost': costRatio,
  'fixed / holding cost': ({ fixedCost, holdingCost }) => fixedCost / Math.max(1e-12, holdingCost),
  'lost sales': ({ lostSales }) => Number(lostSales),
  'order cap': ({ maxOrder }) => maxOrder ?? 0,
  'ongoing episodes': ({ episodeEnd }) => Number(episodeEnd === 'truncate'),
  'episode length': (config) => (config.episodeEnd === 'truncate' ? 0 : episodeLength(config)),
};

/** The least and most of each measure in training. */
export type Scope = Record<string, [least: number, most: number]>;

export function scopeOf(base: Config, { population, ranges }: EpisodeOptions): Scope {
  const corner = (end: 0 | 1): Config => {
    const mean = ranges?.mean?.[end] ?? base.demand.mean;
    const sd = (ranges?.cv?.[end] ?? MEASURES['sd / mean'](base)) * mean;
    const config = varyConfig(base, {
      demand: { alpha: ranges?.alpha?.[end] },
      leadTime: ranges?.leadTime?.[end],
      penaltyCost: ranges?.penaltyCost?.[end],
    });
    return { ...config, demand: { ...config.demand, mean, sd } };
  };
  const configs = population
    ? population.items.map(({ mean, sd, alpha, leadTime }) =>
        varyConfig(base, { demand: { mean, sd, alpha }, leadTime }),
      )
    : [corner(0), corner(1)];
  const scope: Scope = {};
  for (const [name, measure] of Object.entries(MEASURES)) {
    const values = configs.map(measure);
    scope[name] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  }
  // Every episode passes through the shorter horizons.
  scope['episode length'][0] = 0;
  return scope;
}

function words(name: string, value: number): string {
  if (name === 'lost sales' || name === 'ongoing episodes') return value ? 'on' : 'off';
  return name === 'order cap' && value === 0 ? 'none' : String(Number(value.toPrecision(4)));
}

/** Each measure in which `config` lies outside the scope, with a phrase that says how. */
export function outsideScope(scope: Scope, config: Config): [measure: string, how: string][] {
  return Object.entries(MEASURES).flatMap(([name, measure]): [string, string][] => {
    const [least, most] = scope[name] ?? [-Infinity, Infinity];
    const value = measure(config);
    const slack = 1e-6 * Math.abs(value);
    if (value >= least - slack && value <= most + slack) return [];
    const trained = least === most ? words(name, least) : `${words(name, least)} to ${words(name, most)}`;
    return [[name, `${name} is ${words(name, value)} (trained for ${trained})`]];
  });
}
