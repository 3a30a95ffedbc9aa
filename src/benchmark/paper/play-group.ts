import { s1a, s1b, s2 } from '../../agents/baselines/index.js';
import { optimal } from '../../agents/optimal.js';
import { episodeRange, rollOut } from '../../env/roll-out.js';
import { resolveConfig } from '../../problems/inventory/config.js';
import { inventory } from '../../problems/inventory/index.js';
import { type Difference, pairedDifference } from '../estimate.js';
import { type PolicyResult, summarise } from '../result.js';
import { type Group, SHOWN_TARGET, TARGETS } from './design.js';

export interface GroupTask {
  group: Group;
  seed: number;
  episodes: number;
  withOptimal: boolean;
}

export interface SettingResult extends Group {
  target: number;
  penaltyCost: number;
  /** s1a, s1b, s2 and perhaps optimal. The baseline is s2. */
  policies: PolicyResult[];
  s1bVsS1a: Difference;
}

export function playGroup({ group, seed, episodes, withOptimal }: GroupTask): SettingResult[] {
  const { leadTime, ...demand } = group;
  const settings = TARGETS.map((target) => {
    // Rounded as --target is, so that `benchmark` gives the same figures.
    const config = resolveConfig({ demand, leadTime, penaltyCost: Number((target / (1 - target)).toPrecision(12)) });
    const makers = [s1a, s1b, s2, ...(withOptimal && target === SHOWN_TARGET ? [optimal] : [])];
    return { target, config, policies: makers.map((make) => make(config)) };
  });
  const policyConfigs = settings.flatMap(({ config, policies }) => policies.map(() => config));
  const played = rollOut(
    {
      problem: inventory,
      setting: policyConfigs[0],
      policySettings: policyConfigs,
      seed,
      purpose: 'test',
      episodes: episodeRange(episodes),
    },
    settings.flatMap(({ policies }) => policies),
  );
  return settings.map(({ target, config, policies }) => {
    const sums = played.policies.filter((_, index) => policyConfigs[index] === config);
    const names = policies.map(({ name }) => name);
    const players = { names, roles: policies.map(({ role }) => role), baseline: names.indexOf('s2') };
    const costs = (name: string): Float64Array => sums[names.indexOf(name)].cost.map((cost) => cost / config.periods);
    return {
      ...group,
      target,
      penaltyCost: config.penaltyCost,
      policies: summarise(
        players,
        { ...played, policies: sums },
        config,
        inventory.engine([config]).shape,
      ) as PolicyResult[],
      s1bVsS1a: pairedDifference(costs('s1b'), costs('s1a')),
    };
  });
}
