import type { ActionRule } from '../learned/action-rule.js';
import type { AgentData } from '../learned/agent-data.js';
import type { Weights } from '../learned/weights.js';
import type { TrainingEnvs } from './training-envs.js';

export interface EnvsOptions {
  envs: number;
  groupSize: number;
  choices: number;
  creditArrival: boolean;
  /** Whether the learner wants a menu. A user's environment has its own actions. */
  menu: boolean;
  seed: number;
}

/** One entry a validation episode. */
export interface Scores {
  /** What is reported. */
  costs: Float64Array;
  /** What the learner minimises. */
  totals: Float64Array;
}

/** What is being learnt: a problem, or a user's own environment. */
export interface Setup<Trained> {
  envs(options: EnvsOptions): TrainingEnvs;
  /** How a network trained in those environments acts. `outputs` says what a menu's outputs are. */
  actionRule(envs: TrainingEnvs, outputs: 'logits' | 'values'): ActionRule;
  validate(weights: Weights, action: ActionRule, seed: number, episodes: number): Scores;
  readonly trainedFor: AgentData['trainedFor'];
  agent(data: AgentData): Trained;
}
