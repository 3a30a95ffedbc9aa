// Plays episodes with fractional actions, and keeps what is needed to go back through them.
import type { RandomStream } from '../../dgp/random.js';
import type { Encoder, Encoding } from '../../env/encoding.js';
import { Lanes } from '../../env/lanes.js';
import type { Simulator } from '../../env/simulator.js';
import { inference } from '../learned/inference.js';
import type { Weights } from '../learned/weights.js';

/** The step of a forward difference in an output. */
export const OUTPUT_STEP = 1e-6;

/**
 * The width of a random shift in every output. Without it a steady policy comes to rest on a kink, as when it is at its
 * level and nothing is sold, and differences in the state and in the output would be taken on different sides of that.
 */
const JITTER = 0.004;

/** A row is one period of one episode. Rows are in the order of time. */
export class Tape {
  rows = 0;
  /** Each row's setting, chance and first state. */
  readonly periods: Lanes;
  readonly laneOf: Int32Array;
  /** Periods of the row's episode that follow it on the tape, or Infinity if the tape reaches that episode's true end. */
  readonly followedBy: Float64Array;
  /** As they were decoded: shifted, and held between -1 and 1. */
  readonly outputs: Float64Array;
  /** How far beyond -1 or 1 the network's own outputs were. */
  readonly excess: Float32Array;
  /** Whether a small change in the output changes the action. One that is held at a limit does not. */
  readonly responds: Uint8Array;

  /** The rows in which the network matters, as some output responds or is in excess: their count and features. */
  inputCount = 0;
  readonly inputs: Float32Array;
  /** Each row's place among those, or -1. */
  readonly inputOf: Int32Array;

  private readonly encoder: Encoder;
  private readonly features: Float32Array;
  private readonly trial: Float64Array;

  constructor(
    readonly simulator: Simulator,
    encoding: Encoding,
    private readonly window: number,
  ) {
    const { featureCount, outputCount } = encoding;
    const capacity = simulator.size * window;
    this.periods = new Lanes(simulator.picker.engine, capacity);
    this.laneOf = new Int32Array(capacity);
    this.followedBy = new Float64Array(capacity);
    this.outputs = new Float64Array(capacity * outputCount);
    this.excess = new Float32Array(capacity * outputCount);
    this.responds = new Uint8Array(capacity * outputCount);
    this.inputs = new Float32Array(capacity * featureCount);
    this.inputOf = new Int32Array(capacity);
    this.encoder = encoding.encoder();
    this.features = new Float32Array(featureCount);
    this.trial = new Float64Array(outputCount);
  }

  /** Plays the simulator's episodes on for a window, adding each lane's `shifts` to its outputs. Returns the cost. */
  record(weights: Weights, shifts: Float64Array, random: RandomStream): number {
    const { simulator, periods, window } = this;
    const { lanes, chance, remaining } = simulator;
    const predict = inference(weights);
    const ends = Array.from(remaining, (left, lane) =>
      left <= window && lanes.settings[lane]?.episodeEnd === 'terminate' ? Infinity : Math.min(left, window),
    );
    this.rows = 0;
    this.inputCount = 0;
    lanes.clear();
    let running = simulator.running();
    for (let period = 0; period < window && running.length > 0; period++) {
      let ended = 0;
      for (const [from, to] of running) {
        const first = this.rows - from;
        for (let lane = from; lane < to; lane++) {
          const row = this.rows++;
          periods.copy(row, lanes, lane);
          periods.copyForecast(row, chance, lane);
          this.laneOf[row] = lane;
          this.followedBy[row] = ends[lane] - period - 1;
          this.act(row, lane, predict, shifts, random);
        }
        ended += simulator.advance(from, to);
        for (let lane = from; lane < to; lane++) periods.copyDraws(first + lane, chance, lane);
      }
      if (ended > 0) running = simulator.running();
    }
    return lanes.cost.reduce((sum, cost) => sum + cost);
  }

  private act(
    row: number,
    lane: number,
    predict: (input: Float32Array) => Float64Array,
    shifts: Float64Array,
    random: RandomStream,
  ): void {
    const { encoder, features, outputs, excess, responds, trial } = this;
    const { observations, actions, actionWidth: width } = this.simulator.lanes;
    const at = row * width;
    encoder.read(observations, lane);
    encoder.writeFeatures(features, 0);
    const own = predict(features);
    for (let index = 0; index < width; index++) {
      const shifted = own[index] + shifts[lane * width + index] + JITTER * (random.uniform() - 0.5);
      outputs[at + index] = Math.min(1, Math.max(-1, shifted));
      excess[at + index] = encoder.isIdle() ? 0 : own[index] - Math.min(1, Math.max(-1, own[index]));
    }
    encoder.decodeSmoothly(outputs, at, actions, lane * width);

    let matters = false;
    for (let index = 0; index < width; index++) {
      const output = outputs[at + index];
      let moves = false;
      if (Math.abs(output) < 1) {
        outputs[at + index] += OUTPUT_STEP;
        encoder.decodeSmoothly(outputs, at, trial, 0);
        outputs[at + index] = output;
        for (let other = 0; other < width; other++) moves ||= trial[other] !== actions[lane * width + other];
      }
      responds[at + index] = Number(moves);
      matters ||= moves || excess[at + index] !== 0;
    }
    this.inputOf[row] = matters ? this.inputCount : -1;
    if (matters) this.inputs.set(features, features.length * this.inputCount++);
  }
}
