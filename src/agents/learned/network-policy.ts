import { Features } from '../../problems/inventory/features.js';
import type { ObservationBatch } from '../../problems/inventory/observation.js';
import { OrderScale } from '../../problems/inventory/order-scale.js';
import { type ActionRule, largestAt, medianChoice, softmax } from './action-rule.js';
import type { InventoryView } from './agent-data.js';
import { inference } from './inference.js';
import type { Weights } from './weights.js';

export type LaneOrder = (batch: ObservationBatch, lane: number) => number;

/** From one lane of observations, through features and the network, to an order. */
export function networkPolicy(weights: Weights, action: ActionRule, view: InventoryView): LaneOrder {
  const scale = new OrderScale(view);
  const features = new Features(view.features);
  const input = new Float32Array(features.size);
  const predict = inference(weights);
  const choices = 'choices' in action ? action.choices : 0;
  const probabilities = new Float64Array(choices);
  const orderOf = (choice: number): number => scale.menuOrder(choice, choices);
  return (batch, lane) => {
    // With stock to spare even the highest action orders nothing, and the network need not be asked.
    if (scale.read(batch, lane).order(1) === 0) return 0;
    features.write(batch, lane, scale, input, 0);
    const outputs = predict(input);
    if (action.kind === 'gated' && outputs[1] <= 0) return 0;
    if (choices === 0) return scale.order(Math.min(1, Math.max(-1, outputs[0])));
    if (action.kind === 'best') return orderOf(largestAt(outputs, 0, choices, scale.idleChoices(choices)));
    softmax(outputs, 0, probabilities);
    return orderOf(medianChoice(probabilities, orderOf));
  };
}
