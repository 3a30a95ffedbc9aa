// Proximal policy optimisation (Schulman et al., 2017), with generalised advantage estimation (Schulman et al., 2016).
import { type RandomState, RandomStream } from '../../dgp/random.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import { type Arena, copyRows, emptySight, type Sight } from '../training/arena.js';
import { anneal, type Diagnostics, type Learner } from '../training/learner.js';
import { Network, type NetworkState } from '../training/network.js';
import { valueLossSlopes } from '../training/value-loss.js';
import { type ActionDistribution, Categorical, Normal } from './action-distributions.js';
import type { PpoSettings } from './ppo-options.js';

interface Saved {
  steps: number;
  random: RandomState;
  actor: NetworkState;
  critic: NetworkState;
  arena: unknown;
}

export class Ppo implements Learner {
  steps = 0;
  readonly critic: Network;
  private readonly actor: Network;
  private readonly random: RandomStream;

  // The roll-out. Row step × lanes + lane is one transition.
  private readonly seen: Sight;
  private readonly actions: Float32Array;
  private readonly logProbabilities: Float32Array;
  private readonly rewards: Float32Array;
  private readonly ended: Uint8Array;
  /** One step longer than the others. */
  private readonly values: Float64Array;
  private readonly returns: Float64Array;
  private readonly advantages: Float64Array;

  constructor(
    private readonly arena: Arena,
    private readonly options: PpoSettings,
    seed: number,
  ) {
    const { featureCount, choices, size } = arena;
    const rows = size * options.rolloutSteps;
    this.random = new RandomStream(seed, 'training');
    this.actor = new Network(initialWeights([featureCount, ...options.hidden, Math.max(1, choices)], this.random));
    this.critic = new Network(initialWeights([featureCount, ...options.hidden, 1], this.random));
    this.seen = emptySight(rows, featureCount);
    this.actions = new Float32Array(rows);
    this.logProbabilities = new Float32Array(rows);
    this.rewards = new Float32Array(rows);
    this.ended = new Uint8Array(rows);
    this.values = new Float64Array(rows + size);
    this.returns = new Float64Array(rows);
    this.advantages = new Float64Array(rows);
  }

  get weights(): Weights {
    return this.actor.weights;
  }

  iterate(): Diagnostics {
    const { options, arena } = this;
    const progress = this.steps / options.steps;
    const noise = options.noise * (options.finalNoise / options.noise) ** progress;
    const distribution = arena.choices > 0 ? new Categorical(arena.choices) : new Normal(noise);
    this.collect(distribution);
    const explainedVariance = this.estimateAdvantages();
    const learningRate = anneal(options.learningRate, options.finalLearningRate, progress);
    const losses = this.improve(distribution, learningRate, anneal(options.entropy, options.finalEntropy, progress));
    this.steps += this.actions.length;
    return { ...losses, explainedVariance, learningRate };
  }

  private collect(distribution: ActionDistribution): void {
    const { arena, options } = this;
    const { size } = arena;
    for (let first = 0; first < this.actions.length; first += size) {
      copyRows(arena.sight, 0, this.seen, first, size);
      this.values.set(this.valuesOf(arena.sight), first);
      const outputs = this.actor.predict(arena.sight.features);
      const actions = this.actions.subarray(first, first + size);
      for (let lane = 0; lane < size; lane++) {
        distribution.read(outputs, lane * distribution.width);
        actions[lane] = distribution.sample(this.random);
        this.logProbabilities[first + lane] = distribution.logProbability(actions[lane]);
      }
      arena.step(actions);
      // A truncated episode would have gone on, so its last reward takes in the value of what was cut off.
      const cutOff =
        options.bootstrapTruncated && arena.truncated.includes(1) ? this.valuesOf(arena.finalSight) : undefined;
      for (let lane = 0; lane < size; lane++) {
        this.rewards[first + lane] =
          arena.rewards[lane] + (cutOff && arena.truncated[lane] ? options.gamma * cutOff[lane] : 0);
        this.ended[first + lane] = arena.terminated[lane] | arena.truncated[lane];
      }
    }
    this.values.set(this.valuesOf(arena.sight), this.actions.length);
  }

  private valuesOf({ features, valueUnits }: Sight): Float32Array {
    const values = this.critic.predict(features);
    for (let lane = 0; lane < values.length; lane++) values[lane] *= valueUnits[lane];
    return values;
  }

  /** Fills in returns and standardised advantages. Returns the share of the returns' variance that the critic explains. */
  private estimateAdvantages(): number {
    const { values, advantages, returns } = this;
    const { size, groupSize } = this.arena;
    const { gamma, lambda } = this.options;
    const rows = advantages.length;
    for (let row = rows - 1; row >= 0; row--) {
      const later = row + size < rows ? advantages[row + size] : 0;
      const future = this.ended[row] ? 0 : gamma * (values[row + size] + lambda * later);
      returns[row] = this.rewards[row] + future;
      advantages[row] = returns[row] - values[row];
    }
    const explained = 1 - moments(advantages).variance / (moments(returns).variance || 1);
    // A group met the same demand, so its mean advantage is luck and not merit.
    for (let first = 0; first < rows; first += groupSize) {
      let luck = 0;
      for (let row = first; groupSize > 1 && row < first + groupSize; row++) luck += advantages[row] / groupSize;
      for (let row = first; row < first + groupSize; row++)
        advantages[row] = (advantages[row] - luck) / this.seen.effectUnits[row];
    }
    const { mean, variance } = moments(advantages);
    const spread = Math.sqrt(variance) + 1e-8;
    for (let row = 0; row < rows; row++) advantages[row] = (advantages[row] - mean) / spread;
    return explained;
  }

  private improve(distribution: ActionDistribution, rate: number, entropyWeight: number): Diagnostics {
    const { groupSize, featureCount } = this.arena;
    const { epochs, batchSize, criticInterval, maxGradientNorm } = this.options;
    const groups = Int32Array.from({ length: this.actions.length / groupSize }, (_, group) => group);
    // Minibatches are whole groups and of one size, near `batchSize`. The few groups left over sit an epoch out.
    const batches = Math.min(groups.length, Math.max(1, Math.round(this.actions.length / batchSize)));
    const perBatch = Math.floor(groups.length / batches);
    const rows = new Int32Array(perBatch * groupSize);
    const batch = emptySight(rows.length, featureCount);
    const errors = new Float64Array(rows.length);
    const sums = { policyLoss: 0, valueLoss: 0, entropy: 0, kl: 0, clipFraction: 0, gradientNorm: 0 };
    const valueSlopes = (outputs: Float32Array, slopes: Float32Array): void => {
      for (let index = 0; index < rows.length; index++)
        errors[index] = outputs[index] * batch.valueUnits[index] - this.returns[rows[index]];
      sums.valueLoss += valueLossSlopes(errors, batch, groupSize);
      for (let index = 0; index < rows.length; index++) slopes[index] = errors[index] * batch.valueUnits[index];
    };
    const policySlopes = (outputs: Float32Array, slopes: Float32Array): void =>
      this.policySlopes(distribution, entropyWeight, rows, outputs, slopes, sums);
    for (let epoch = 0; epoch < epochs; epoch++) {
      this.random.shuffle(groups);
      for (let taken = 0; taken < batches * perBatch; taken += perBatch) {
        for (let index = 0; index < perBatch; index++) {
          const first = groups[taken + index] * groupSize;
          copyRows(this.seen, first, batch, index * groupSize, groupSize);
          for (let member = 0; member < groupSize; member++) rows[index * groupSize + member] = first + member;
        }
        const norm = this.actor.train(batch.features, policySlopes, rate, maxGradientNorm);
        sums.gradientNorm += norm;
        if ((taken / perBatch) % criticInterval > 0) continue;
        this.critic.train(batch.features, valueSlopes, rate, maxGradientNorm);
      }
    }
    sums.valueLoss *= batches / Math.ceil(batches / criticInterval);
    return Object.fromEntries(Object.entries(sums).map(([name, sum]) => [name, sum / (epochs * batches)]));
  }

  /** The clipped objective: the mean of -min(ratio × advantage, clip(ratio) × advantage) - entropyWeight × entropy. */
  private policySlopes(
    distribution: ActionDistribution,
    entropyWeight: number,
    rows: Int32Array,
    outputs: Float32Array,
    slopes: Float32Array,
    sums: Diagnostics,
  ): void {
    const { clip } = this.options;
    const share = 1 / rows.length;
    for (let index = 0; index < rows.length; index++) {
      const action = this.actions[rows[index]];
      const advantage = this.advantages[rows[index]];
      const at = index * distribution.width;
      distribution.read(outputs, at);
      const logRatio = distribution.logProbability(action) - this.logProbabilities[rows[index]];
      const ratio = Math.exp(logRatio);
      const clipped = Math.min(1 + clip, Math.max(1 - clip, ratio));
      const isHeld = clipped * advantage < ratio * advantage;
      distribution.writeSlopes(action, isHeld ? 0 : -share * ratio * advantage, -share * entropyWeight, slopes, at);
      sums.policyLoss -= share * (isHeld ? clipped : ratio) * advantage;
      sums.entropy += share * distribution.entropy();
      sums.kl += share * (ratio - 1 - logRatio);
      sums.clipFraction += clipped === ratio ? 0 : share;
    }
  }

  save(): Saved {
    const { steps, random, actor, critic, arena } = this;
    return { steps, random: random.saveState(), actor: actor.save(), critic: critic.save(), arena: arena.save() };
  }

  restore(saved: Saved): void {
    this.steps = saved.steps;
    this.random.restoreState(saved.random);
    this.actor.restore(saved.actor);
    this.critic.restore(saved.critic);
    this.arena.restore(saved.arena);
  }

  dispose(): void {
    this.actor.dispose();
    this.critic.dispose();
  }
}

function moments(values: Float64Array): { mean: number; variance: number } {
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < values.length; index++) {
    sum += values[index];
    squares += values[index] * values[index];
  }
  const mean = sum / values.length;
  return { mean, variance: Math.max(0, squares / values.length - mean * mean) };
}
