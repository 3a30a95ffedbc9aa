import { Features } from '../../problems/inventory/features.js';
import type { ObservationBatch } from '../../problems/inventory/observation.js';
import { OrderScale } from '../../problems/inventory/order-scale.js';
import type { InventoryView } from '../learned/agent-data.js';
import { inference } from '../learned/inference.js';
import type { Weights } from '../learned/weights.js';

/** Grid points per unit of a feature. */
const FINENESS = 5;
const SLOTS = 2 ** 19;

/**
 * The policy that roll-outs follow: the network at the nearest point of a grid over its features. Its answers are
 * remembered, which makes a period about ten times cheaper. Rounding moves the level a little, not the stock that the
 * order is reckoned from.
 */
export class RollOutPolicy {
  private readonly scale: OrderScale;
  private readonly features: Features;
  private readonly input: Float32Array;
  /** Four words a slot, so that a look-up touches one cache line: two hashes, the action and the gate. */
  private readonly hashes = new Int32Array(4 * SLOTS);
  private readonly answers = new Float32Array(this.hashes.buffer);
  private predict!: (input: Float32Array) => Float64Array;

  constructor(
    view: InventoryView,
    private readonly gated: boolean,
    weights: Weights,
  ) {
    this.scale = new OrderScale(view);
    this.features = new Features(view.features);
    this.input = new Float32Array(this.features.size);
    this.follow(weights);
  }

  follow(weights: Weights): void {
    this.predict = inference(weights);
    this.hashes.fill(0);
  }

  order(batch: ObservationBatch, lane: number): number {
    const { scale, input, hashes, answers } = this;
    if (scale.read(batch, lane).order(1) === 0) return 0;
    this.features.write(batch, lane, scale, input, 0);
    let first = 1;
    let second = 1;
    for (let index = 0; index < input.length; index++) {
      const cell = Math.floor(FINENESS * input[index] + 0.5) | 0;
      first = Math.imul(first + cell, 0x9e3779b1);
      second = Math.imul(second ^ (second >>> 15) ^ cell, 0x85ebca6b);
    }
    const at = 4 * ((first >>> 13) & (SLOTS - 1));
    if (hashes[at] !== first || hashes[at + 1] !== second) {
      for (let index = 0; index < input.length; index++)
        input[index] = Math.floor(FINENESS * input[index] + 0.5) / FINENESS;
      const outputs = this.predict(input);
      hashes[at] = first;
      hashes[at + 1] = second;
      answers[at + 2] = Math.min(1, Math.max(-1, outputs[0]));
      answers[at + 3] = this.gated ? outputs[1] : 1;
    }
    return answers[at + 3] > 0 ? scale.order(answers[at + 2]) : 0;
  }
}
