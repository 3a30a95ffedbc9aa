import type { DemandSource } from '../../dgp/sources.js';
import { type EpisodeOptions, type Settings, settingsOf } from '../../env/settings.js';
import { Simulator } from '../../env/simulator.js';
import { type Config, episodeLength } from '../../problems/inventory/config.js';
import { featureSpec } from '../../problems/inventory/features.js';
import type { ScaleOptions } from '../../problems/inventory/order-scale.js';
import type { ActionRule } from '../learned/action-rule.js';
import { type Agent, inventoryAgent } from '../learned/agent.js';
import type { AgentData, InventoryView } from '../learned/agent-data.js';
import { networkPolicy } from '../learned/network-policy.js';
import { scopeOf } from '../learned/scope.js';
import type { Weights } from '../learned/weights.js';
import type { Arena } from './arena.js';
import { InventoryArena } from './inventory-arena.js';
import type { ArenaOptions, Scores, Task } from './task.js';

export class InventoryTask implements Task<Agent> {
  readonly settings: Settings;
  readonly inventory: InventoryView;
  readonly source?: DemandSource;

  constructor(config: Config, episodes: EpisodeOptions, { demandScaling, orderUpTo }: ScaleOptions) {
    this.settings = settingsOf(config, episodes);
    this.source = episodes.source;
    const scope = scopeOf(config, episodes);
    this.inventory = { config, features: featureSpec(this.settings), scope, demandScaling, orderUpTo };
  }

  arena(options: ArenaOptions): Arena {
    const choices = options.menu ? options.choices : 0;
    return new InventoryArena(this.settings, this.inventory, { ...options, choices, source: this.source });
  }

  actionRule({ choices }: Arena, outputs: 'logits' | 'values'): ActionRule {
    if (choices === 0) return { kind: 'mean', low: -1, high: 1 };
    return { kind: outputs === 'logits' ? 'median' : 'best', choices };
  }

  validate(weights: Weights, action: ActionRule, seed: number, episodes: number): Scores {
    const orderIn = networkPolicy(weights, action, this.inventory);
    const simulator = new Simulator(this.settings, 1, 'validation', this.source);
    const costs = new Float64Array(episodes);
    const totals = new Float64Array(episodes);
    simulator.seed = seed;
    for (let episode = 0; episode < episodes; episode++) {
      simulator.start(0, episode);
      const config = simulator.observations.settings[0];
      for (let period = 0; period < episodeLength(config); period++) {
        const cost = simulator.step(0, orderIn(simulator.observations, 0));
        totals[episode] += cost;
        if (period >= config.warmUp) costs[episode] += cost / config.periods;
      }
    }
    return { costs, totals };
  }

  agent(data: AgentData): Agent {
    return inventoryAgent(data, this.inventory);
  }
}
