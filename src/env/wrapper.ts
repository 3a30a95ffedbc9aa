import { seedNumber } from '../dgp/seeds.js';
import { InputError, show } from '../errors.js';
import type { Env, ResetOptions, ResetResult, SeedOptions, StepResult } from './env.js';
import type { StepInfo } from './inventory-env.js';
import type { Space } from './spaces.js';

/** Passes everything on to `env`. Extend it and override what should change. */
export class Wrapper<Observed, Action, InnerObserved = Observed, InnerAction = Action, Info = StepInfo>
  implements Env<Observed, Action, Info>
{
  observationSpace: Space<Observed>;
  actionSpace: Space<Action>;
  /** @internal */
  lastInnerObservation?: InnerObserved;

  constructor(readonly env: Env<InnerObserved, InnerAction, Info>) {
    if (typeof env?.step !== 'function') {
      throw new InputError(`A wrapper needs an environment, not ${show(env)}. Pass one, such as new InventoryEnv().`);
    }
    this.observationSpace = env.observationSpace as Space<unknown> as Space<Observed>;
    this.actionSpace = env.actionSpace as Space<unknown> as Space<Action>;
  }

  /** The environment under all wrappers. */
  get unwrapped(): Env<unknown, unknown, Info> {
    return this.env instanceof Wrapper ? this.env.unwrapped : this.env;
  }

  reset(options?: SeedOptions): ResetResult<Observed> {
    const numeric = typeof options?.seed === 'string' ? { ...options, seed: seedNumber(options.seed) } : options;
    const { observation, info } = this.env.reset(numeric as ResetOptions | undefined);
    this.lastInnerObservation = observation;
    return { observation: this.observation(observation), info };
  }

  step(action: Action): StepResult<Observed, Info> {
    const { observation, reward, terminated, truncated, info } = this.env.step(this.action(action));
    this.lastInnerObservation = observation;
    return { observation: this.observation(observation), reward: this.reward(reward), terminated, truncated, info };
  }

  render(): string {
    return this.env.render?.() ?? '';
  }

  protected observation(inner: InnerObserved): Observed {
    return inner as unknown as Observed;
  }

  protected action(outer: Action): InnerAction {
    return outer as unknown as InnerAction;
  }

  protected reward(inner: number): number {
    return inner;
  }
}
