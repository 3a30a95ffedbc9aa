// The distributions from which PPO draws its actions. Each reads one row of the actor's outputs, starting at `at`.
import type { RandomStream } from '../../dgp/random.js';
import { softmax } from '../learned/action-rule.js';

export interface ActionDistribution {
  /** Outputs in a row. */
  readonly width: number;
  /** Numbers in an action. */
  readonly actionSize: number;
  /** Takes on a row. The other members then speak of it. */
  read(outputs: Float32Array, at: number): void;
  /** Writes an action from `actions[at]` on: one choice of a menu, or a number for each output. */
  sample(random: RandomStream, actions: Float32Array, at: number): void;
  logProbability(actions: Float32Array, at: number): number;
  entropy(): number;
  /** Writes the derivative of byLogProbability × logProbability(action) + byEntropy × entropy() by each output. */
  writeGradient(
    actions: Float32Array,
    from: number,
    byLogProbability: number,
    byEntropy: number,
    gradient: Float32Array,
    at: number,
  ): void;
}

export class Categorical implements ActionDistribution {
  readonly actionSize = 1;
  private readonly probabilities: Float64Array;
  private readonly logs: Float64Array;

  constructor(readonly width: number) {
    this.probabilities = new Float64Array(width);
    this.logs = new Float64Array(width);
  }

  read(outputs: Float32Array, at: number): void {
    const logTotal = softmax(outputs, at, this.probabilities);
    for (let choice = 0; choice < this.width; choice++) this.logs[choice] = outputs[at + choice] - logTotal;
  }

  sample(random: RandomStream, actions: Float32Array, at: number): void {
    let choice = 0;
    for (let left = random.uniform() - this.probabilities[0]; left > 0 && choice < this.width - 1; ) {
      left -= this.probabilities[++choice];
    }
    actions[at] = choice;
  }

  logProbability(actions: Float32Array, at: number): number {
    return this.logs[actions[at]];
  }

  entropy(): number {
    let entropy = 0;
    for (let choice = 0; choice < this.width; choice++) entropy -= this.probabilities[choice] * this.logs[choice];
    return entropy;
  }

  writeGradient(
    actions: Float32Array,
    from: number,
    byLogProbability: number,
    byEntropy: number,
    gradient: Float32Array,
    at: number,
  ): void {
    const entropy = this.entropy();
    for (let choice = 0; choice < this.width; choice++) {
      gradient[at + choice] =
        -this.probabilities[choice] * (byLogProbability + byEntropy * (this.logs[choice] + entropy));
    }
    gradient[at + actions[from]] += byLogProbability;
  }
}

/** An independent normal around each output. Its sd follows a schedule, so its entropy has no gradient. */
export class Normal implements ActionDistribution {
  readonly actionSize: number;
  private readonly logNormaliser: number;
  private readonly means: Float64Array;

  constructor(
    private readonly sd: number,
    readonly width = 1,
  ) {
    this.actionSize = width;
    this.logNormaliser = Math.log(sd * Math.sqrt(2 * Math.PI));
    this.means = new Float64Array(width);
  }

  read(outputs: Float32Array, at: number): void {
    for (let index = 0; index < this.width; index++) this.means[index] = outputs[at + index];
  }

  sample(random: RandomStream, actions: Float32Array, at: number): void {
    for (let index = 0; index < this.width; index++)
      actions[at + index] = this.means[index] + this.sd * random.normal();
  }

  logProbability(actions: Float32Array, at: number): number {
    let sum = 0;
    for (let index = 0; index < this.width; index++) {
      const z = (actions[at + index] - this.means[index]) / this.sd;
      sum += -0.5 * z * z - this.logNormaliser;
    }
    return sum;
  }

  entropy(): number {
    return this.width * (0.5 + this.logNormaliser);
  }

  writeGradient(
    actions: Float32Array,
    from: number,
    byLogProbability: number,
    _byEntropy: number,
    gradient: Float32Array,
    at: number,
  ): void {
    for (let index = 0; index < this.width; index++)
      gradient[at + index] = (byLogProbability * (actions[from + index] - this.means[index])) / (this.sd * this.sd);
  }
}
