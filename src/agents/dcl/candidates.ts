// The actions among which a state's label is chosen, and the label itself.
import type { RandomStream } from '../../dgp/random.js';
import type { Encoder } from '../../env/encoding.js';
import type { Lanes } from '../../env/lanes.js';
import { FAR } from './classifier.js';
import { MOST_CANDIDATES } from './labeller.js';

type Action = number[];

/** With one quantity, candidates lie this many strides from what the policy would do. */
const OFFSETS = [-10, -5, -2, -1, 0, 1, 2, 5, 10];

/** With several: no move, and a random choice of moves along one quantity, or from one to another. */
function movesFor(width: number, random: RandomStream): number[][] {
  if (width === 1) return OFFSETS.map((offset) => [offset]);
  const move = (): number[] => {
    const steps = new Array<number>(width).fill(0);
    const offset = OFFSETS[random.below(OFFSETS.length)];
    steps[random.below(width)] += offset;
    if (random.uniform() < 0.3) steps[random.below(width)] -= offset;
    return steps;
  };
  return [new Array<number>(width).fill(0), ...Array.from({ length: MOST_CANDIDATES - 2 }, move)];
}

/** Distinct allowed actions around the one that `outputs` mean in lane 0. With a gate, the first is to do nothing. */
export function candidatesAround(
  lanes: Lanes,
  encoder: Encoder,
  outputs: Float64Array,
  gated: boolean,
  random: RandomStream,
): Action[] {
  const { engine, observations, actionWidth: width } = lanes;
  const [centre, idle, trial] = [0, 1, 2].map(() => new Float64Array(width));
  encoder.decode(outputs, 0, centre, 0);
  encoder.choose(0, 2, idle, 0);
  const stride = Math.max(1, Math.round(encoder.scale() / 7));
  // What no output can reach would be no use as a label.
  const most = centre.map((_, index) => {
    encoder.decode(
      centre.map((_, other) => (other === index ? 1 : -1)),
      0,
      trial,
      0,
    );
    return trial[index];
  });
  const near = movesFor(width, random).map((move) => {
    const action = centre.map((quantity, index) => Math.min(most[index], quantity + move[index] * stride));
    engine.limit(observations, 0, action, 0, true);
    return action;
  });
  const all = [...(gated ? [idle] : []), ...near].map((action) => Array.from(action));
  return [...new Map(all.map((action) => [String(action), action])).values()];
}

/** For each quantity the least and the most output of its class, which reaches halfway to the next candidate. Then the gate. */
export function labelOf(candidates: readonly Action[], best: number, encoder: Encoder, gated: boolean): number[] {
  const others = candidates.slice(Number(gated));
  const borders = candidates[best].flatMap((quantity, index) => {
    const values = others.map((action) => action[index]);
    const border = (next: number): number =>
      Number.isFinite(next) ? encoder.outputFor(index, (quantity + next) / 2) : Math.sign(next) * FAR;
    return [
      Math.max(...values.filter((value) => value < quantity)),
      Math.min(...values.filter((value) => value > quantity)),
    ].map(border);
  });
  return [...borders, gated ? Number(best > 0) : -1];
}
