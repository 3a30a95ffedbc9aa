import type { DclSettings } from './agents/dcl/dcl-options.js';
import type { DqnSettings } from './agents/dqn/dqn-options.js';
import type { Agent, FlatAgent } from './agents/learned/agent.js';
import type { PpoSettings } from './agents/ppo/ppo-options.js';
import type { FlatEnv } from './agents/training/custom-arena.js';
import type { RunOptions } from './agents/training/run-options.js';
import { type Problem, trainAgent } from './agents/training/train-agent.js';
import type { EpisodeOptions } from './env/settings.js';
import type { ConfigInput } from './problems/inventory/config.js';

export { DivergenceError } from './agents/training/adam.js';
export type { TrainingProgress } from './agents/training/run-options.js';
export type { FlatEnv };

export type PpoOptions<Trained = Agent> = Partial<PpoSettings> & RunOptions<Trained> & EpisodeOptions;
export type DqnOptions<Trained = Agent> = Partial<DqnSettings> & RunOptions<Trained> & EpisodeOptions;
export type DclOptions = Partial<DclSettings> & RunOptions<Agent> & Omit<EpisodeOptions, 'source'>;

/** Proximal policy optimisation, on a setting or on environments made by your own function. */
export function trainPpo(makeEnv: () => FlatEnv, options?: PpoOptions<FlatAgent>): Promise<FlatAgent>;
export function trainPpo(config?: ConfigInput, options?: PpoOptions): Promise<Agent>;
export function trainPpo(problem?: Problem, options?: object): Promise<Agent | FlatAgent> {
  return trainAgent('ppo', problem, options);
}

/** Double DQN, on a setting or on environments made by your own function. */
export function trainDqn(makeEnv: () => FlatEnv, options?: DqnOptions<FlatAgent>): Promise<FlatAgent>;
export function trainDqn(config?: ConfigInput, options?: DqnOptions): Promise<Agent>;
export function trainDqn(problem?: Problem, options?: object): Promise<Agent | FlatAgent> {
  return trainAgent('dqn', problem, options);
}

/** Deep Controlled Learning, on a setting. */
export function trainDcl(config?: ConfigInput, options?: DclOptions): Promise<Agent> {
  return trainAgent('dcl', config, options) as Promise<Agent>;
}
