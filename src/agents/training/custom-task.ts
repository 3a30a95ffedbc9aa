import { Discrete, type Interval } from '../../env/spaces.js';
import { InputError } from '../../errors.js';
import type { ActionRule } from '../learned/action-rule.js';
import { type FlatAgent, flatAgent, flatPolicy } from '../learned/agent.js';
import type { AgentData } from '../learned/agent-data.js';
import type { Weights } from '../learned/weights.js';
import type { Arena } from './arena.js';
import { CustomArena, type FlatEnv, spacesOf, startEpisode } from './custom-arena.js';
import type { ArenaOptions, Scores, Task } from './task.js';

const LONGEST_EPISODE = 1e6;

/** A user's own environment, made anew by `makeEnv` for every lane. */
export class CustomTask implements Task<FlatAgent> {
  readonly inventory = null;
  /** Kept apart from the lanes, for validation. */
  private readonly env: FlatEnv;
  private readonly actions: Discrete | Interval;

  constructor(private readonly makeEnv: () => FlatEnv) {
    this.env = makeEnv();
    this.actions = spacesOf(this.env).actions;
  }

  arena({ envs, groupSize, seed }: ArenaOptions): Arena {
    const fresh = (): FlatEnv => {
      const env = this.makeEnv();
      if (env !== this.env) return env;
      throw new InputError('The function gave the same environment twice. Make a new one in each call.');
    };
    return new CustomArena(fresh, envs, groupSize, seed);
  }

  actionRule(): ActionRule {
    const { actions } = this;
    if (actions instanceof Discrete) return { kind: 'best', choices: actions.n };
    return { kind: 'mean', low: actions.low, high: actions.high };
  }

  validate(weights: Weights, action: ActionRule, seed: number, episodes: number): Scores {
    const act = flatPolicy(weights, action);
    const costs = Float64Array.from({ length: episodes }, (_, episode) => {
      let observation = startEpisode(this.env, seed, 'validation', episode);
      let cost = 0;
      for (let step = 0; step < LONGEST_EPISODE; step++) {
        const result = this.env.step(act(observation));
        cost -= result.reward;
        if (result.terminated || result.truncated) return cost;
        observation = result.observation;
      }
      throw new InputError('An episode went on for a million steps. Truncate it, or set `validations` to 0.');
    });
    return { costs, totals: costs };
  }

  agent(data: AgentData): FlatAgent {
    return flatAgent(data);
  }
}
