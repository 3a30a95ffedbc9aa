// The distributions from which PPO draws its actions. Each reads one row of the actor's outputs, starting at `at`.
import type { RandomStream } from '../../dgp/random.js';
import { softmax } from '../learned/action-rule.js';

export interface ActionDistribution {
  /** Outputs in a row. */
  readonly width: number;
  /** Takes on a row. The other members then speak of it. */
  read(outputs: Float32Array, at: number): void;
  sample(random: RandomStream): number;
  logProbability(action: number): number;
  entropy(): number;
  /** Writes the derivative of byLogProbability × logProbability(action) + byEntropy × entropy() by each output. */
  writeGradient(action: number, byLogProbability: number, byEntropy: number, gradient: Float32Array, at: number): void;
}

export class Categorical implements ActionDistribution {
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

  sample(random: RandomStream): number {
    let choice = 0;
    for (let left = random.uniform() - this.probabilities[0]; left > 0 && choice < this.width - 1; ) {
      left -= this.probabilities[++choice];
    }
    return choice;
  }

  logProbability(action: number): number {
    return this.logs[action];
  }

  entropy(): number {
    let entropy = 0;
    for (let choice = 0; choice < this.width; choice++) entropy -= this.probabilities[choice] * this.logs[choice];
    return entropy;
  }

  writeGradient(action: number, byLogProbability: number, byEntropy: number, gradient: Float32Array, at: number): void {
    const entropy = this.entropy();
    for (let choice = 0; choice < this.width; choice++) {
      gradient[at + choice] =
        -this.probabilities[choice] * (byLogProbability + byEntropy * (this.logs[choice] + entropy));
    }
    gradient[at + action] += byLogProbability;
  }
}

/** A normal around the one output. Its sd follows a schedule, so its entropy has no gradient. */
export class Normal implements ActionDistribution {
  readonly width = 1;
  private readonly logNormaliser: number;
  private mean = 0.5;

  constructor(private readonly sd: number) {
    this.logNormaliser = Math.log(sd * Math.sqrt(2 * Math.PI));
  }

  read(outputs: Float32Array, at: number): void {
    this.mean = outputs[at];
  }

  sample(random: RandomStream): number {
    return this.mean + this.sd * random.normal();
  }

  logProbability(action: number): number {
    const z = (action - this.mean) / this.sd;
    return -0.5 * z * z - this.logNormaliser;
  }

  entropy(): number {
    return 0.5 + this.logNormaliser;
  }

  writeGradient(
    action: number,
    byLogProbability: number,
    _byEntropy: number,
    gradient: Float32Array,
    at: number,
  ): void {
    gradient[at] = (byLogProbability * (action - this.mean)) / (this.sd * this.sd);
  }
}
