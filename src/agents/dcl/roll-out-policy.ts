import type { Encoder, Encoding } from '../../env/encoding.js';
import type { Batch } from '../../env/lanes.js';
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
  private readonly encoder: Encoder;
  private readonly width: number;
  private readonly input: Float32Array;
  /** A slot is two hashes, the outputs and the gate. With one quantity a look-up then touches one cache line. */
  private readonly hashes: Int32Array;
  private readonly answers: Float32Array;
  private predict!: (input: Float32Array) => Float64Array;

  constructor(
    encoding: Encoding,
    private readonly gated: boolean,
  ) {
    this.encoder = encoding.encoder();
    this.width = encoding.outputCount;
    this.input = new Float32Array(encoding.featureCount);
    this.hashes = new Int32Array((3 + this.width) * SLOTS);
    this.answers = new Float32Array(this.hashes.buffer);
  }

  follow(weights: Weights): void {
    this.predict = inference(weights);
    this.hashes.fill(0);
  }

  act(batch: Batch, lane: number, actions: Float64Array, to: number): void {
    const { encoder, width, input, hashes, answers } = this;
    encoder.read(batch, lane);
    if (encoder.isIdle()) {
      for (let index = 0; index < width; index++) actions[to + index] = 0;
      return;
    }
    encoder.writeFeatures(input, 0);
    let first = 1;
    let second = 1;
    for (let index = 0; index < input.length; index++) {
      const cell = Math.floor(FINENESS * input[index] + 0.5) | 0;
      first = Math.imul(first + cell, 0x9e3779b1);
      second = Math.imul(second ^ (second >>> 15) ^ cell, 0x85ebca6b);
    }
    const at = (3 + width) * ((first >>> 13) & (SLOTS - 1));
    if (hashes[at] !== first || hashes[at + 1] !== second) {
      for (let index = 0; index < input.length; index++)
        input[index] = Math.floor(FINENESS * input[index] + 0.5) / FINENESS;
      const outputs = this.predict(input);
      hashes[at] = first;
      hashes[at + 1] = second;
      for (let index = 0; index < width; index++) answers[at + 2 + index] = outputs[index];
      answers[at + 2 + width] = this.gated ? outputs[width] : 1;
    }
    if (answers[at + 2 + width] > 0) encoder.decode(answers, at + 2, actions, to);
    else encoder.choose(0, 2, actions, to);
  }
}
