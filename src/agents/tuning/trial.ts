// Scores candidate rules on training demand, which no test shares.

import { episodeRange, rollOut } from '../../env/roll-out.js';
import { type Config, episodeLength, varyConfig } from '../../problems/inventory/config.js';
import { type Orderer, policyOf } from './rule.js';

/** Longer episodes would leave too few of them in a sample. */
const MOST_PERIODS = 1000;
const FEWEST_EPISODES = 4;

export class Trial {
  private readonly config: Config;

  constructor(config: Config) {
    const most = Math.max(MOST_PERIODS, 2 * (config.leadTime + 1));
    const shorter = { periods: Math.min(config.periods, most), warmUp: Math.min(config.warmUp, most) };
    this.config = varyConfig(config, shorter);
  }

  /** How many episodes take about as long as this many periods at a short lead time. */
  episodesIn(periods: number): number {
    const work = episodeLength(this.config) * Math.max(1, 0.75 + this.config.leadTime / 20);
    return Math.max(FEWEST_EPISODES, Math.round(periods / work));
  }

  /** Each candidate's total over the same episodes. Where the horizon is part of the problem, the warm-up counts. */
  costs(candidates: readonly Orderer[], episodes: number, first = 0): number[] {
    const { config } = this;
    const plan = { config, seed: 0, purpose: 'training', episodes: episodeRange(episodes, first) } as const;
    const policies = candidates.map((candidate) => policyOf('a candidate', config, candidate));
    const warmUpWeight = config.episodeEnd === 'terminate' ? 1 : 0;
    return rollOut(plan, policies).policies.map(({ cost, warmUpCost }) =>
      cost.reduce((total, scored, episode) => total + scored + warmUpWeight * warmUpCost[episode], 0),
    );
  }
}
