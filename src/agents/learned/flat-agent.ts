// A trained network as an agent of a user's own environment.
import { InputError, show } from '../../errors.js';
import { type ActionRule, largestAt, stretch } from './action-rule.js';
import { type Trained, trained } from './agent.js';
import type { AgentData } from './agent-data.js';
import { inference } from './inference.js';
import type { Weights } from './weights.js';

/** A number, or for a Box of actions a Float32Array. */
export type FlatAction = number | Float32Array;

/** An agent trained on your own environment. It takes that environment's observations and gives its actions. */
export interface FlatAgent<Action extends FlatAction = number> extends Trained {
  act(observation: Float32Array): Action;
}

/** The action for the outputs from `outputs[at]` on, under a rule of the kind 'mean'. */
export function meanAction(
  { low, high, size }: ActionRule & { kind: 'mean' },
  outputs: ArrayLike<number>,
  at: number,
): FlatAction {
  if (size === undefined) return stretch(outputs[at], low, high);
  return Float32Array.from({ length: size }, (_, index) => stretch(outputs[at + index], low, high));
}

export function flatPolicy(weights: Weights, action: ActionRule): (observation: Float32Array) => FlatAction {
  const predict = inference(weights);
  return (observation) => {
    if (observation?.length !== weights.sizes[0] || !observation.every(Number.isFinite)) {
      throw new InputError(
        `This agent reads a Float32Array of ${weights.sizes[0]} finite numbers, not ${show(observation)}. Give it the observations of the environment it was trained on.`,
      );
    }
    const outputs = predict(observation);
    if (action.kind === 'mean') return meanAction(action, outputs, 0);
    return largestAt(outputs, 0, 'choices' in action ? action.choices : outputs.length);
  };
}

export function flatAgent(data: AgentData): FlatAgent<FlatAction> {
  return { ...trained(data), act: flatPolicy(data.weights, data.action) };
}
