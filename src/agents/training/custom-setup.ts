import { InputError } from '../../errors.js';
import type { ActionRule } from '../learned/action-rule.js';
import type { AgentData } from '../learned/agent-data.js';
import { type FlatAction, type FlatAgent, flatAgent, flatPolicy } from '../learned/flat-agent.js';
import type { Weights } from '../learned/weights.js';
import { type AnyFlatEnv, CustomEnvs, spacesOf, startEpisode } from './custom-envs.js';
import type { EnvsOptions, Scores, Setup } from './setup.js';
import type { TrainingEnvs } from './training-envs.js';

const LONGEST_EPISODE = 1e6;

/** A user's own environment, made anew by `makeEnv` for every lane. */
export class CustomSetup implements Setup<FlatAgent<FlatAction>> {
  readonly trainedFor = null;
  /** Kept apart from the lanes, for validation. */
  private readonly env: AnyFlatEnv;

  constructor(private readonly makeEnv: () => AnyFlatEnv) {
    this.env = makeEnv();
    spacesOf(this.env);
  }

  envs({ envs, groupSize, seed }: EnvsOptions): TrainingEnvs {
    const fresh = (): AnyFlatEnv => {
      const env = this.makeEnv();
      if (env !== this.env) return env;
      throw new InputError('The function gave the same environment twice. Make a new one in each call.');
    };
    return new CustomEnvs(fresh, envs, groupSize, seed);
  }

  actionRule(): ActionRule {
    return spacesOf(this.env).rule;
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

  agent(data: AgentData): FlatAgent<FlatAction> {
    return flatAgent(data);
  }
}
