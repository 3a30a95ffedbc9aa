import { InputError, show } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { Observation, ObservationBatch } from '../problems/inventory/observation.js';

export interface Policy {
  readonly name: string;
  /** The order quantity. Evaluation interleaves episodes, so it must depend on the observation alone. */
  act(observation: Observation): number;
  /** The same for a whole batch, written into `orders`. Evaluation uses it when it is there. */
  actBatch?(observations: ObservationBatch, orders: Float64Array): void;
  /** Evaluation calls this with each setting it is about to play, and uses the policy returned. */
  forSetting?(config: Config): Policy;
  /** Lets evaluation accept negative orders. It makes a bound on cost, not a policy that could be run. */
  readonly freeReturns?: boolean;
}

/** A policy, or a function such as `s2` that makes one for each setting. */
export type PolicyLike = Policy | ((config: Config) => Policy);

export function policyFor(given: PolicyLike, config: Config): Policy {
  const policy = typeof given === 'function' ? given(config) : given;
  if (typeof policy?.act !== 'function' || typeof policy.name !== 'string') {
    const mend = (policy as unknown) instanceof Promise ? ' Await it first.' : '';
    throw new InputError(`A policy must be { name, act(observation) }, not ${show(policy)}.${mend}`);
  }
  return policy.forSetting?.(config) ?? policy;
}
