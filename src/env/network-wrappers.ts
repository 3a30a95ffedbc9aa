import { z } from 'zod';
import { InputError, show } from '../errors.js';
import { Features, featureSpec } from '../problems/inventory/features.js';
import type { Observation } from '../problems/inventory/observation.js';
import { OrderScale } from '../problems/inventory/order-scale.js';
import { singleBatch } from '../problems/inventory/single-batch.js';
import { validate, wholeIn } from '../validate.js';
import type { Env } from './env.js';
import { InventoryEnv, type StepInfo } from './inventory-env.js';
import { Box, Discrete, Interval } from './spaces.js';
import { Wrapper } from './wrapper.js';

/** A wrapper that works in units of the demand scale of the InventoryEnv under it. */
class ScaledWrapper<Observed, InnerObserved, Action = number> extends Wrapper<Observed, Action, InnerObserved, Action> {
  protected readonly inventory: InventoryEnv;
  protected readonly toBatch = singleBatch();
  protected readonly scale = new OrderScale({ demandScaling: true, orderUpTo: true });

  constructor(env: Env<InnerObserved, Action, StepInfo>) {
    super(env);
    const { unwrapped } = this;
    if (!(unwrapped instanceof InventoryEnv)) {
      throw new InputError(
        `${this.constructor.name} needs an InventoryEnv under it. Wrap one, directly or through Wrappers.`,
      );
    }
    this.inventory = unwrapped;
  }

  protected read(observation: Observation): OrderScale {
    return this.scale.read(this.toBatch(observation, this.inventory.config), 0);
  }
}

/** A wrapper whose actions stand for orders. */
abstract class OrderWrapper<Observed> extends ScaledWrapper<Observed, Observed> {
  constructor(env: Env<Observed, number, StepInfo>) {
    super(env);
    for (let inner: unknown = env; inner instanceof Wrapper; inner = inner.env) {
      if (!(inner instanceof OrderWrapper)) continue;
      throw new InputError(
        `${this.constructor.name} needs an environment that takes orders, but has ${inner.constructor.name} under it. Use one of the two.`,
      );
    }
  }

  /** The order that an action means at any observation of this setting, for use in a policy. */
  abstract orderFor(action: number, observation: Observation): number;

  protected override action(action: number): number {
    return this.orderFor(action, this.inventory.observe());
  }
}

/** Observations as a fresh, scaled Float32Array: the features that the built-in learners read. */
export class FlatObservation<Action = number> extends ScaledWrapper<Float32Array, Observation, Action> {
  declare observationSpace: Box;
  private readonly features: Features;

  constructor(env: Env<Observation, Action, StepInfo>) {
    super(env);
    this.features = new Features(featureSpec(this.inventory.settings));
    this.observationSpace = new Box(this.features.size);
  }

  /** The features of any observation of this setting, for use in a policy. */
  override observation(inner: Observation): Float32Array {
    const batch = this.toBatch(inner, this.inventory.config);
    const out = new Float32Array(this.features.size);
    this.features.write(batch, 0, this.scale.read(batch, 0), out, 0);
    return out;
  }
}

export const DEFAULT_CHOICES = 24;
export const choicesSchema = wholeIn(2, 1024);

/** A menu of orders. Choice 0 orders nothing, and the others order up to rising, scaled levels. */
export class DiscreteOrders<Observed> extends OrderWrapper<Observed> {
  declare actionSpace: Discrete;

  constructor(env: Env<Observed, number, StepInfo>, options: { choices?: number } = {}) {
    super(env);
    const schema = z.strictObject({ choices: choicesSchema.default(DEFAULT_CHOICES) });
    this.actionSpace = new Discrete(validate(schema, options, 'the menu options').choices);
  }

  orderFor(choice: number, observation: Observation): number {
    const { n } = this.actionSpace;
    if (!this.actionSpace.contains(choice)) {
      throw new InputError(`The action was ${show(choice)}, but it must be a whole number from 0 to ${n - 1}.`);
    }
    return this.read(observation).menuOrder(choice, n);
  }
}

/** An action from -1 to 1, which names a scaled level to order up to. */
export class ContinuousOrders<Observed> extends OrderWrapper<Observed> {
  override actionSpace = new Interval(-1, 1);

  orderFor(action: number, observation: Observation): number {
    if (!this.actionSpace.contains(action)) {
      throw new InputError(`The action was ${show(action)}, but it must be a number from -1 to 1. Clip it.`);
    }
    return this.read(observation).order(action);
  }
}
