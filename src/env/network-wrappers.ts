import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InputError, show } from '../errors.js';
import { Features, featureSpec } from '../problems/inventory/features.js';
import type { Observation } from '../problems/inventory/observation.js';
import { OrderScale } from '../problems/inventory/order-scale.js';
import { singleBatch } from '../problems/inventory/single-batch.js';
import { validate, wholeIn } from '../validate.js';
import type { Env, ResetResult, SeedOptions, StepResult } from './env.js';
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

const showsState = (observed: unknown): observed is Partial<Observation> =>
  typeof observed === 'object' && observed !== null && ('forecast' in observed || 'inventoryPosition' in observed);

/** A wrapper whose actions stand for orders, at the state as the wrappers under it show it. */
abstract class OrderWrapper<Observed> extends ScaledWrapper<Observed, Observed> {
  /** The wrappers under this one, innermost first. */
  readonly #layers: Wrapper<unknown, unknown>[] = [];
  #last?: { state: Observation; shown: Observation };

  constructor(env: Env<Observed, number, StepInfo>) {
    super(env);
    for (let inner: unknown = env; inner instanceof Wrapper; inner = inner.env) {
      this.#layers.unshift(inner);
      if (!(inner instanceof OrderWrapper)) continue;
      throw new InputError(
        `${this.constructor.name} needs an environment that takes orders, but has ${inner.constructor.name} under it. Use one of the two.`,
      );
    }
  }

  /** The order that an action means at any observation of this setting, for use in a policy. */
  abstract orderFor(action: number, observation: Observation): number;

  override reset(options?: SeedOptions): ResetResult<Observed> {
    const result = super.reset(options);
    this.#remember();
    return result;
  }

  override step(action: number): StepResult<Observed, StepInfo> {
    const result = super.step(action);
    this.#remember();
    return result;
  }

  protected override action(action: number): number {
    const state = this.inventory.observe();
    if (this.#last && isDeepStrictEqual(state, this.#last.state)) return this.orderFor(action, this.#last.shown);
    // The environment was restored or moved past the wrappers, so they have not shown this state yet.
    const views: unknown[] = [state];
    // biome-ignore lint/complexity/useLiteralKeys: the hook is protected
    for (const layer of this.#layers) views.push(layer['observation'](views.at(-1)));
    return this.orderFor(action, { ...state, ...views.findLast(showsState) });
  }

  /** A wrapper may add noise or have a memory, so what it showed is kept, not asked for again. */
  #remember(): void {
    if (this.#layers.length === 0) return;
    const state = this.inventory.observe();
    const views: unknown[] = [...this.#layers, this].map((layer) => layer.lastInnerObservation);
    this.#last = { state, shown: { ...state, ...views.findLast(showsState) } };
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
