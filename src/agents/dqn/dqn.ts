// Deep Q-learning (Mnih et al., 2015), with double Q (van Hasselt et al., 2016) and a duelling head (Wang et al., 2016).
import { type RandomState, RandomStream } from '../../dgp/random.js';
import { largestAt } from '../learned/action-rule.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import type { Arena, Sight } from '../training/arena.js';
import { anneal, type Diagnostics, type Learner } from '../training/learner.js';
import { Network, type NetworkState } from '../training/network.js';
import { valueLossSlopes } from '../training/value-loss.js';
import type { DqnSettings } from './dqn-options.js';
import { emptyTransitions, Replay, type ReplayState, type Transitions } from './replay.js';

interface Saved {
  steps: number;
  updates: number;
  random: RandomState;
  online: NetworkState;
  target: Float32Array;
  replay: ReplayState;
  arena: unknown;
}

const STEPS_IN_ITERATION = 16;

export class Dqn implements Learner {
  steps = 0;
  /** A row of outputs is each choice's advantage, and then the state's value. */
  readonly online: Network;
  readonly target: Network;
  private updates = 0;
  private readonly random: RandomStream;
  private readonly replay: Replay;
  private readonly batch: Transitions;
  private readonly errors: Float64Array;

  constructor(
    private readonly arena: Arena,
    private readonly options: DqnSettings,
    seed: number,
  ) {
    const { featureCount, choices, groupSize } = arena;
    const rows = Math.ceil(options.batchSize / groupSize) * groupSize;
    this.random = new RandomStream(seed, 'training');
    this.online = new Network(initialWeights([featureCount, ...options.hidden, choices + 1], this.random));
    this.target = new Network(this.online.weights);
    this.replay = new Replay(arena, options.replaySize, options.bootstrapTruncated);
    this.batch = emptyTransitions(rows, featureCount);
    this.errors = new Float64Array(rows);
  }

  get weights(): Weights {
    return this.online.weights;
  }

  iterate(): Diagnostics {
    const { options, arena } = this;
    const progress = this.steps / options.steps;
    const epsilon = anneal(options.epsilon, options.finalEpsilon, progress / options.explorationShare);
    const learningRate = anneal(options.learningRate, options.finalLearningRate, progress);
    const sums = { loss: 0, meanQ: 0, gradientNorm: 0 };
    const updatesBefore = this.updates;
    for (let step = 0; step < STEPS_IN_ITERATION; step++) {
      this.replay.step(this.explore(epsilon));
      this.steps += arena.size;
      while ((this.updates + 1) * options.trainInterval <= this.steps - options.learningStarts) {
        this.update(learningRate, sums);
        // Counted in updates, so that it holds whether or not the two intervals divide each other.
        if (++this.updates % options.targetInterval === 0) this.target.setValues(this.weights.values);
      }
    }
    const count = this.updates - updatesBefore;
    const means = count > 0 ? Object.entries(sums).map(([name, sum]) => [name, sum / count]) : [];
    return { ...Object.fromEntries(means), epsilon, learningRate };
  }

  /** Epsilon-greedy. On an ordered menu, `explorationSpread` keeps most tries near the best choice. */
  private explore(epsilon: number): Float32Array {
    const { random } = this;
    const { size, choices, sight } = this.arena;
    const spread = this.options.explorationSpread;
    const outputs = this.online.predict(sight.features);
    const actions = new Float32Array(size);
    for (let lane = 0; lane < size; lane++) {
      const idle = sight.idleChoices[lane];
      let choice = this.best(outputs, sight, lane);
      const luck = random.uniform();
      if (luck < (spread === 0 ? epsilon : 0.2 * epsilon)) choice = random.below(choices);
      else if (luck < epsilon) choice = Math.round(Math.max(choice, idle - 1) + spread * random.normal());
      choice = Math.min(choices - 1, choice);
      actions[lane] = choice < idle ? 0 : choice;
    }
    return actions;
  }

  /** The largest of many noisy values for ordering nothing would be too high, and make spare stock look cheap. */
  private best(outputs: Float32Array, sight: Sight, row: number): number {
    const { choices } = this.arena;
    return largestAt(outputs, row * (choices + 1), choices, sight.idleChoices[row]);
  }

  /** The state's value, less what `choice` falls short of the best choice. */
  private q(outputs: Float32Array, sight: Sight, row: number, choice: number, best: number): number {
    const { choices } = this.arena;
    const at = row * (choices + 1);
    return (
      sight.valueUnits[row] * outputs[at + choices] +
      sight.effectUnits[row] * (outputs[at + choice] - outputs[at + best])
    );
  }

  private update(rate: number, sums: Diagnostics): void {
    const { batch, errors, options } = this;
    const { before, after, actions } = batch;
    const { choices, groupSize } = this.arena;
    const width = choices + 1;
    this.replay.draw(this.random, batch);
    // Double Q: the online network picks the next action, and the target network values it.
    const judged = this.target.predict(after.features);
    const picked = options.doubleQ ? this.online.predict(after.features) : judged;
    const best = new Int32Array(actions.length);
    const lossSlopes = (outputs: Float32Array, slopes: Float32Array): void => {
      for (let row = 0; row < actions.length; row++) {
        const next = this.q(judged, after, row, this.best(picked, after, row), this.best(judged, after, row));
        best[row] = this.best(outputs, before, row);
        const q = this.q(outputs, before, row, actions[row], best[row]);
        errors[row] = q - batch.rewards[row] - (batch.continues[row] ? options.gamma * next : 0);
        sums.meanQ += q / actions.length;
      }
      sums.loss += valueLossSlopes(errors, before, groupSize);
      for (let row = 0; row < actions.length; row++) {
        slopes[row * width + choices] = errors[row] * before.valueUnits[row];
        slopes[row * width + actions[row]] += errors[row] * before.effectUnits[row];
        slopes[row * width + best[row]] -= errors[row] * before.effectUnits[row];
      }
    };
    const norm = this.online.train(before.features, lossSlopes, rate, options.maxGradientNorm);
    sums.gradientNorm += norm;
  }

  save(): Saved {
    const { steps, updates, random, online, target, replay, arena } = this;
    const networks = { online: online.save(), target: target.weights.values };
    return { steps, updates, random: random.saveState(), ...networks, replay: replay.save(), arena: arena.save() };
  }

  restore(saved: Saved): void {
    this.steps = saved.steps;
    this.updates = saved.updates;
    this.random.restoreState(saved.random);
    this.online.restore(saved.online);
    this.target.setValues(saved.target);
    this.replay.restore(saved.replay);
    this.arena.restore(saved.arena);
  }

  dispose(): void {
    this.online.dispose();
    this.target.dispose();
  }
}
