import type { DemandSource } from '../dgp/sources.js';
import { InputError, show } from '../errors.js';
import type { Batch } from './lanes.js';
import type { Setting } from './setting.js';

/**
 * What a policy stands for in results, whatever its name. Gaps are measured to the 'optimum'. No policy costs less than
 * a 'bound'. Differences are taken from the 'baseline', unless another is asked for.
 */
export type Role = 'optimum' | 'bound' | 'baseline';

/** A policy for a problem with these observations, actions, settings and batches of observations. */
export interface PolicyOf<Observed, Action, Whole extends Setting, Observations = Batch> {
  readonly name: string;
  /** Evaluation interleaves episodes, so the action must depend on the observation alone. */
  act(observation: Observed): Action;
  /** The same for a whole batch, written into `actions` lane after lane. Evaluation uses it when it is there. */
  actBatch?(observations: Observations, actions: Float64Array): void;
  /** Evaluation calls this with each setting it is about to play, and uses the policy returned. */
  forSetting?(setting: Whole): PolicyOf<Observed, Action, Whole, Observations>;
  /** And then this, when demand comes from a source. A tuned rule tunes itself on that demand. */
  forSource?(source: DemandSource): PolicyOf<Observed, Action, Whole, Observations>;
  /** Lets evaluation accept negative quantities. It makes a bound on cost, not a policy that could be run. */
  readonly freeReturns?: boolean;
  readonly role?: Role;
  /** Whether it is an optimum or a bound in this setting. Where it is not, it loses that role. Default: everywhere. */
  holdsIn?(setting: Whole): boolean;
}

/** A policy of any problem, as the code that serves all of them sees it. */
export type AnyPolicy = PolicyOf<unknown, unknown, Setting>;

/** A policy, or a function that makes one for each setting. */
export type AnyPolicyLike = AnyPolicy | ((setting: never) => AnyPolicy);

export function policyFor<Given extends AnyPolicy>(
  given: Given | ((setting: never) => Given),
  setting: Setting,
  source?: DemandSource,
): Given {
  const policy = typeof given === 'function' ? given(setting as never) : given;
  if (typeof policy?.act !== 'function' || typeof policy.name !== 'string') {
    const mend = (policy as unknown) instanceof Promise ? ' Await it first.' : '';
    throw new InputError(`A policy must be { name, act(observation) }, not ${show(policy)}.${mend}`);
  }
  const bound = policy.forSetting?.(setting) ?? policy;
  const fitted = source && bound.forSource?.(source);
  return (fitted ? { ...fitted, name: bound.name } : bound) as Given;
}
