// Gradients through the simulator (Madeka and others, arXiv 2210.03137; Alvo, Russo and Kanoria, arXiv 2306.11246).
// No action changes chance, so on a fixed path an episode's cost is a function of the weights. This follows its gradient,
// with fractional quantities. The agent rounds them when it acts.
import { type RandomState, RandomStream } from '../../dgp/random.js';
import type { DemandSource } from '../../dgp/sources.js';
import type { Encoder, Encoding } from '../../env/encoding.js';
import { episodeLength } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Simulator } from '../../env/simulator.js';
import { InputError } from '../../errors.js';
import type { ActionRule } from '../learned/action-rule.js';
import { initialWeights, type Weights } from '../learned/weights.js';
import { anneal, type Diagnostics, type Learner } from '../training/learner.js';
import { Network, type NetworkState } from '../training/network.js';
import { Adjoint } from './adjoint.js';
import type { PathwiseSettings } from './pathwise-options.js';
import { Tape } from './tape.js';

/** Where episodes come from. */
interface Episodes {
  readonly picker: SettingPicker;
  readonly encoding: Encoding;
  readonly source?: DemandSource;
}

interface Saved {
  steps: number;
  episodes: number;
  stuck: Uint8Array;
  random: RandomState;
  network: NetworkState;
}

/** How hard an output beyond -1 or 1 is drawn back. Out there the cost gives it no gradient. */
const PULL = 0.1;

export class Pathwise implements Learner {
  readonly action: ActionRule = { kind: 'mean', low: -1, high: 1 };
  steps = 0;
  private episodes = 0;
  private readonly random: RandomStream;
  private readonly network: Network;
  private readonly simulator: Simulator;
  private readonly encoder: Encoder;
  private readonly tape: Tape;
  private readonly adjoint: Adjoint;
  private readonly tail: number;
  /** For each output: whether it changed no action on the last tape, as when a policy never orders. */
  private readonly stuck: Uint8Array;
  /** For each lane: a shift of each output, and the size of costs at its episode's start. */
  private readonly shifts: Float64Array;
  private readonly firstUnits: Float32Array;

  constructor(
    { picker, encoding, source }: Episodes,
    private readonly options: PathwiseSettings,
    seed: number,
  ) {
    if (picker.extremes.some((setting) => picker.problem.structure(setting).jumps)) {
      throw new InputError(
        'The cost here jumps as a quantity leaves 0, as a fixed cost does, and the gradients of pathwise cannot see a jump. Train es, which suits such costs.',
      );
    }
    const { featureCount, outputCount } = encoding;
    const longest = picker.extremes.reduce((most, setting) => Math.max(most, episodeLength(setting)), 0);
    const window = Math.min(options.window, longest);
    const size = Math.max(1, Math.round(options.batchSize / window));
    this.tail = Math.min(options.tail, Math.floor(window / 2));
    this.random = new RandomStream(seed, 'training');
    this.network = new Network(initialWeights([featureCount, ...options.hidden, outputCount], this.random));
    this.simulator = new Simulator(picker, { size, purpose: 'training', seed, source });
    this.encoder = encoding.encoder();
    this.tape = new Tape(this.simulator, encoding, window);
    this.adjoint = new Adjoint(this.tape, encoding);
    this.stuck = new Uint8Array(outputCount);
    this.shifts = new Float64Array(size * outputCount);
    this.firstUnits = new Float32Array(size);
  }

  get weights(): Weights {
    return this.network.weights;
  }

  /** Plays a batch of episodes to their ends, with a gradient step for each window. */
  iterate(): Diagnostics {
    const { tape, options } = this;
    const before = this.steps;
    let [cost, gradientNorm] = [0, 0];
    this.startEpisodes();
    do {
      cost += tape.record(this.weights, this.shifts, this.random);
      if (tape.inputCount > 0) gradientNorm = this.update();
      this.steps += tape.rows;
    } while (this.steps < options.steps && this.simulator.remaining.some((left) => left > 0));
    this.findStuck();
    return { cost: cost / (this.steps - before), gradientNorm };
  }

  private startEpisodes(): void {
    const { simulator, encoder, shifts, stuck, options } = this;
    const fade = anneal(1, 0, this.steps / options.steps) ** 2;
    const unused = new Float32Array(simulator.size);
    for (let lane = 0; lane < simulator.size; lane++) {
      simulator.start(lane, this.episodes++);
      encoder.read(simulator.lanes.observations, lane);
      encoder.writeUnits(unused, this.firstUnits, lane);
    }
    for (let at = 0; at < shifts.length; at++)
      shifts[at] = fade * (stuck[at % stuck.length] ? 1 : options.noise) * this.random.normal();
  }

  private findStuck(): void {
    const { stuck, tape } = this;
    stuck.fill(1);
    for (let at = 0; at < tape.rows * stuck.length; at++) if (tape.responds[at]) stuck[at % stuck.length] = 0;
  }

  /** One step down the tape's cost. Returns the gradient's norm. */
  private update(): number {
    const { tape, adjoint, firstUnits } = this;
    const { learningRate, finalLearningRate, steps, maxGradientNorm, evenness } = this.options;
    const width = this.stuck.length;
    const loss = (_outputs: Float32Array, gradient: Float32Array, jacobian: () => Float32Array[]): void => {
      adjoint.goBack(jacobian());
      for (let row = 0; row < tape.rows; row++) {
        const input = tape.inputOf[row];
        // Just before a cut, an action's cost is on the tape and its gain is not, or the other way round.
        if (input < 0 || tape.followedBy[row] < this.tail) continue;
        // Weighing a state by what the network sees of it leaves its best action as it is, and tames the rare, huge paths.
        const first = firstUnits[tape.laneOf[row]];
        const unit = first * (adjoint.units[row] / first) ** evenness;
        for (let index = 0; index < width; index++) {
          const at = row * width + index;
          gradient[input * width + index] = (adjoint.byOutputs[at] / unit + PULL * tape.excess[at]) / tape.rows;
        }
      }
    };
    const inputs = tape.inputs.subarray(0, tape.inputCount * this.weights.sizes[0]);
    const rate = anneal(learningRate, finalLearningRate, this.steps / steps);
    return this.network.train(inputs, loss, rate, maxGradientNorm);
  }

  save(): Saved {
    const { steps, episodes, stuck, random, network } = this;
    return { steps, episodes, stuck, random: random.saveState(), network: network.save() };
  }

  restore(saved: Saved): void {
    this.steps = saved.steps;
    this.episodes = saved.episodes;
    this.stuck.set(saved.stuck);
    this.random.restoreState(saved.random);
    this.network.restore(saved.network);
  }

  dispose(): void {
    this.network.dispose();
  }
}
