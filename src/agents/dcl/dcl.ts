// Deep Controlled Learning (Temizöz, Imdahl, Dijkman, Lamghari-Idrissi and van Jaarsveld, arXiv 2011.15122).
// Each generation labels states with their best action under the last policy, and fits the next policy to the labels.
import { type RandomState, RandomStream } from '../../dgp/random.js';
import type { Encoder, Encoding } from '../../env/encoding.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Simulator } from '../../env/simulator.js';
import type { ActionRule } from '../learned/action-rule.js';
import { inference } from '../learned/inference.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import type { Diagnostics, Learner } from '../training/learner.js';
import { Network, type NetworkState } from '../training/network.js';
import { candidatesAround, labelOf } from './candidates.js';
import { fitClassifier, outputCount } from './classifier.js';
import type { DclSettings } from './dcl-options.js';
import { Labeller } from './labeller.js';
import { RollOutPolicy } from './roll-out-policy.js';

interface Saved {
  counts: number[];
  samples: Float32Array;
  random: RandomState;
  network: NetworkState;
}

const STEPS_IN_ITERATION = 2e6;
const IDLE_SHARE = 0.5;
const MOST_IDLE_PERIODS = 20;
/** The most numbers kept for a fit. A generation labels no more states than that. */
const MOST_KEPT = 1e7;

export class Dcl implements Learner {
  readonly action: ActionRule;
  private generation = 0;
  private episodes = 0;
  /** The labelled states of this generation. */
  private samples: number[] = [];
  private readonly random: RandomStream;
  private readonly network: Network;
  private readonly simulator: Simulator;
  private readonly encoder: Encoder;
  private readonly policy: RollOutPolicy;
  private readonly labeller: Labeller;

  constructor(
    picker: SettingPicker,
    encoding: Encoding,
    private readonly options: DclSettings,
    seed: number,
  ) {
    const { jumps: gated, firstOutput } = picker.problem.structure(picker.base);
    // Under a fixed cost the best order jumps from nothing to a whole lot, so a gate decides whether to order.
    this.action = gated ? { kind: 'gated' } : { kind: 'mean', low: -1, high: 1 };
    this.random = new RandomStream(seed, 'training');
    this.encoder = encoding.encoder();
    const width = encoding.outputCount;
    const first = initialWeights([encoding.featureCount, ...options.hidden, outputCount(width)], this.random);
    // The first policy gives the same outputs everywhere, with its gate open.
    first.values.set([...new Array<number>(width).fill(firstOutput), 1], first.values.length - outputCount(width));
    this.network = new Network(first);
    this.simulator = new Simulator(picker, { size: 1, purpose: 'training', seed });
    this.policy = new RollOutPolicy(encoding, gated, first);
    this.labeller = new Labeller(this.simulator, this.policy, options);
  }

  get steps(): number {
    return this.labeller.steps;
  }

  get weights(): Weights {
    return this.network.weights;
  }

  iterate(): Diagnostics {
    const { generations, growth, steps } = this.options;
    const share = (count: number): number => (growth === 1 ? count : growth ** count - 1);
    const end = steps * Math.min(1, share(this.generation + 1) / share(generations));
    const pause = Math.min(end, this.steps + STEPS_IN_ITERATION);
    do this.playEpisode(end);
    while (this.steps < pause);
    const where = { generation: this.generation + 1, labelledStates: this.labeller.labelled };
    if (this.steps < end) return where;

    const samples = Float32Array.from(this.samples);
    const loss = fitClassifier(this.network, samples, this.options, this.random);
    this.policy.follow(this.weights);
    this.samples = [];
    this.generation++;
    return { ...where, loss };
  }

  /** Labels some of an episode's states and follows those labels. It breaks off when `end` steps are spent. */
  private playEpisode(end: number): void {
    const { simulator, labeller, encoder } = this;
    const { observations, actions } = simulator.lanes;
    const predict = inference(this.weights);
    simulator.start(0, this.episodes++);
    const { mean, alpha } = observations.settings[0].demand;
    const chance = Math.min(1, 100 / simulator.remaining[0]);
    // Some episodes begin by ordering nothing. Otherwise no label would ask whether to buy the stock that the policy
    // already holds when demand fades.
    let idle = alpha > 0 && this.random.uniform() < IDLE_SHARE ? this.random.below(MOST_IDLE_PERIODS) : 0;
    do {
      // Busy states carry most of the cost, so they get most of the labels.
      const interest = 0.02 + (0.1 * observations.forecast[0]) / (mean + 1e-9);
      const isLabelled = this.random.uniform() < chance * Math.min(0.6, interest) && this.samples.length <= MOST_KEPT;
      encoder.read(observations, 0);
      if (isLabelled && !encoder.isIdle()) actions.set(this.label(predict));
      else this.policy.act(observations, 0, actions, 0);
      if (idle-- > 0) encoder.choose(0, 2, actions, 0);
      simulator.step();
      labeller.steps++;
    } while (simulator.remaining[0] > 0 && labeller.steps < end);
  }

  /** Stores the state that the encoder has read with its best action, and returns that. */
  private label(predict: (input: Float32Array) => Float64Array): number[] {
    const { encoder } = this;
    const input = new Float32Array(this.weights.sizes[0]);
    encoder.writeFeatures(input, 0);
    const gated = this.action.kind === 'gated';
    const candidates = candidatesAround(this.simulator.lanes, encoder, predict(input), gated, this.random);
    const best = this.labeller.best(candidates);
    this.samples.push(...input, ...labelOf(candidates, best, encoder, gated));
    return candidates[best];
  }

  save(): Saved {
    const { generation, episodes, labeller, samples, random, network } = this;
    const counts = [generation, episodes, labeller.steps, labeller.labelled];
    return { counts, samples: Float32Array.from(samples), random: random.saveState(), network: network.save() };
  }

  restore(saved: Saved): void {
    [this.generation, this.episodes, this.labeller.steps, this.labeller.labelled] = saved.counts;
    this.samples = Array.from(saved.samples);
    this.random.restoreState(saved.random);
    this.network.restore(saved.network);
    this.policy.follow(this.weights);
  }

  dispose(): void {
    this.network.dispose();
  }
}
