// Deep Controlled Learning (Temizöz, Imdahl, Dijkman, Lamghari-Idrissi and van Jaarsveld, arXiv 2011.15122).
// Each generation labels states with their best order under the last policy, and fits the next policy to the labels.
import { type RandomState, RandomStream } from '../../dgp/random.js';
import type { Settings } from '../../env/settings.js';
import { Simulator } from '../../env/simulator.js';
import { Features } from '../../problems/inventory/features.js';
import { OrderScale } from '../../problems/inventory/order-scale.js';
import type { ActionRule } from '../learned/action-rule.js';
import type { InventoryView } from '../learned/agent-data.js';
import { inference } from '../learned/inference.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import type { Diagnostics, Learner } from '../training/learner.js';
import { Network, type NetworkState } from '../training/network.js';
import { FAR, fitClassifier, OUTPUTS } from './classifier.js';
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
/** Candidates lie this many strides from the order that the policy would place. */
const OFFSETS = [-10, -5, -2, -1, 0, 1, 2, 5, 10];

export class Dcl implements Learner {
  readonly action: ActionRule;
  private generation = 0;
  private episodes = 0;
  /** The labelled states of this generation. */
  private samples: number[] = [];
  private readonly random: RandomStream;
  private readonly network: Network;
  private readonly simulator: Simulator;
  private readonly scale: OrderScale;
  private readonly features: Features;
  private readonly policy: RollOutPolicy;
  private readonly labeller: Labeller;

  constructor(
    settings: Settings,
    view: InventoryView,
    private readonly options: DclSettings,
    seed: number,
  ) {
    // Under a fixed cost the best order jumps from nothing to a whole lot, so a gate decides whether to order.
    const gated = settings.base.fixedCost > 0;
    this.action = gated ? { kind: 'gated' } : { kind: 'mean', low: -1, high: 1 };
    this.random = new RandomStream(seed, 'training');
    this.scale = new OrderScale(view);
    this.features = new Features(view.features);
    const first = initialWeights([this.features.size, ...options.hidden, OUTPUTS], this.random);
    // The first policy is a base-stock rule with its gate open. Under drift, a level that is too high comes down only a
    // little in each generation, since ordering less now gains nothing if the next period tops it up. So it starts low,
    // except under lost sales, where a policy that holds nothing is the slow one to leave.
    const startsLow = settings.base.demand.alpha > 0 && !settings.base.lostSales;
    first.values.set([startsLow ? -0.8 : 0, 1], first.values.length - OUTPUTS);
    this.network = new Network(first);
    this.simulator = new Simulator(settings, 1, 'training');
    this.simulator.seed = seed;
    this.policy = new RollOutPolicy(view, gated, first);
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
    const { simulator, labeller } = this;
    const { observations } = simulator;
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
      const order = isLabelled ? this.label(predict) : this.policy.order(observations, 0);
      simulator.step(0, idle-- > 0 ? 0 : order);
      labeller.steps++;
    } while (simulator.remaining[0] > 0 && labeller.steps < end);
  }

  /** Stores the current state with its best order, and returns that. */
  private label(predict: (input: Float32Array) => Float64Array): number {
    const { observations } = this.simulator;
    const scale = this.scale.read(observations, 0);
    const most = scale.order(1);
    if (most === 0) return 0;
    const input = new Float32Array(this.features.size);
    this.features.write(observations, 0, scale, input, 0);
    const centre = scale.order(Math.min(1, Math.max(-1, predict(input)[0])));
    const stride = Math.max(1, Math.round(scale.scale / 7));
    const near = OFFSETS.map((offset) => Math.min(most, Math.max(0, centre + offset * stride)));
    const gated = this.action.kind === 'gated';
    const orders = [...new Set(gated ? [0, ...near] : near)];
    const best = this.labeller.best(orders);
    // A class reaches halfway to the next candidate on each side.
    const border = (below: number): number => scale.actionFor((orders[below] + orders[below + 1]) / 2);
    const least = best > Number(gated) ? border(best - 1) : -FAR;
    this.samples.push(...input, least, best < orders.length - 1 ? border(best) : FAR, gated ? Number(best > 0) : -1);
    return orders[best];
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
