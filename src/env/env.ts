import type { Purpose } from '../dgp/random.js';
import type { Seed } from '../dgp/seeds.js';
import type { Space } from './spaces.js';

export interface ResetOptions {
  /** Restarts the run of episodes. Without it, the next episode of the current seed follows. */
  seed?: number;
  /** Jumps to this episode of the seed. Default: 0 with a seed, else the next one. */
  episode?: number;
  /** Switches to this purpose's demand, until changed again. Learners use it to keep off the test demand. */
  purpose?: Purpose;
}

/** What the built-in environments and wrappers take. A wrapper passes the seed on as a number. */
export type SeedOptions = Omit<ResetOptions, 'seed'> & { seed?: Seed };

export interface ResetResult<Observed> {
  observation: Observed;
  info: object;
}

export interface StepResult<Observed, Info = object> {
  observation: Observed;
  reward: number;
  /** The problem is over: nothing follows this step. */
  terminated: boolean;
  /** The episode was cut short: the problem would go on from this observation. */
  truncated: boolean;
  info: Info;
}

/** Gymnasium's contract. `checkEnv` tests whether an environment keeps it. */
export interface Env<Observed, Action, Info = object> {
  readonly observationSpace: Space<Observed>;
  readonly actionSpace: Space<Action>;
  reset(options?: ResetOptions): ResetResult<Observed>;
  /** Throws before the first reset and after an episode's end. */
  step(action: Action): StepResult<Observed, Info>;
  render?(): string;
}
