// Deep Q-learning (Mnih et al., 2015), with double Q (van Hasselt et al., 2016) and a duelling head (Wang et al., 2016).
import { type RandomState, RandomStream } from '../../dgp/random.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import { addUp, anneal, type Diagnostics, type Learner } from '../training/learner.js';
import { type Loss, Network, type NetworkState } from '../training/network.js';
import type { TrainingEnvs } from '../training/training-envs.js';
import type { DqnSettings } from './dqn-options.js';
import { bestChoice, futureValues, qLoss } from './q-loss.js';
import { emptyTransitions, Replay, type ReplayState, type Transitions } from './replay.js';

interface Saved {
  steps: number;
  updates: number;
  random: RandomState;
  online: NetworkState;
  target: Float32Array;
  replay: ReplayState;
  /** The environments. */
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

  constructor(
    private readonly envs: TrainingEnvs,
    private readonly options: DqnSettings,
    seed: number,
  ) {
    const { featureCount, choices, groupSize } = envs;
    const rows = Math.ceil(options.batchSize / groupSize) * groupSize;
    this.random = new RandomStream(seed, 'training');
    this.online = new Network(initialWeights([featureCount, ...options.hidden, choices + 1], this.random));
    this.target = new Network(this.online.weights);
    this.replay = new Replay(envs, options.replaySize, options.bootstrapTruncated);
    this.batch = emptyTransitions(rows, featureCount);
  }

  get weights(): Weights {
    return this.online.weights;
  }

  iterate(): Diagnostics {
    const { options, envs } = this;
    const progress = this.steps / options.steps;
    const epsilon = anneal(options.epsilon, options.finalEpsilon, progress / options.explorationShare);
    const learningRate = anneal(options.learningRate, options.finalLearningRate, progress);
    const sums = { loss: 0, meanQ: 0, gradientNorm: 0 };
    const updatesBefore = this.updates;
    for (let step = 0; step < STEPS_IN_ITERATION; step++) {
      this.replay.step(this.explore(epsilon));
      this.steps += envs.size;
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
    const { size, choices, inputs } = this.envs;
    const spread = this.options.explorationSpread;
    const outputs = this.online.predict(inputs.features);
    const actions = new Float32Array(size);
    for (let lane = 0; lane < size; lane++) {
      const idle = inputs.idleChoices[lane];
      let choice = bestChoice(outputs, inputs, lane, choices);
      const luck = random.uniform();
      if (luck < (spread === 0 ? epsilon : 0.2 * epsilon)) choice = random.below(choices);
      else if (luck < epsilon) choice = Math.round(Math.max(choice, idle - 1) + spread * random.normal());
      choice = Math.min(choices - 1, choice);
      actions[lane] = choice < idle ? 0 : choice;
    }
    return actions;
  }

  private update(rate: number, sums: { loss: number; meanQ: number; gradientNorm: number }): void {
    const { batch, envs } = this;
    const { doubleQ, gamma, maxGradientNorm } = this.options;
    this.replay.draw(this.random, batch);
    const judging = this.target.predict(batch.after.features);
    const picking = doubleQ ? this.online.predict(batch.after.features) : judging;
    const futures = futureValues(picking, judging, batch, { choices: envs.choices, gamma });
    const loss: Loss = (outputs, gradient) => addUp(sums, qLoss(outputs, gradient, batch, futures, envs));
    addUp(sums, { gradientNorm: this.online.train(batch.before.features, loss, rate, maxGradientNorm) });
  }

  save(): Saved {
    const { steps, updates, random, online, target, replay, envs } = this;
    const networks = { online: online.save(), target: target.weights.values };
    return { steps, updates, random: random.saveState(), ...networks, replay: replay.save(), arena: envs.save() };
  }

  restore(saved: Saved): void {
    this.steps = saved.steps;
    this.updates = saved.updates;
    this.random.restoreState(saved.random);
    this.online.restore(saved.online);
    this.target.setValues(saved.target);
    this.replay.restore(saved.replay);
    this.envs.restore(saved.arena);
  }

  dispose(): void {
    this.online.dispose();
    this.target.dispose();
  }
}
