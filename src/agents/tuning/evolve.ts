// Exponential natural evolution strategies: Glasmachers, Schaul, Sun, Wierstra and Schmidhuber (2010).
// Whole-number orders make cost a staircase with no useful gradient, and the weights' effects overlap, so the search
// must learn which way the valley runs.
import { RandomStream } from '../../dgp/random.js';

/** The costs of one generation's points. `progress` runs from 0 to 1. */
export type GenerationCosts = (points: number[][], progress: number) => number[];

const GENERATIONS = 60;
const PAIRS = 10;
const SHAPE_RATE = 0.25;

/** The better half gets weights that fall with log rank. All of them sum to 0. */
function utilities(costs: readonly number[]): number[] {
  const ranks = costs.map((cost) =>
    costs.reduce((rank, other) => rank + (other < cost ? 1 : other > cost ? 0 : 0.5), 0.5),
  );
  const weights = ranks.map((rank) => Math.max(0, Math.log((costs.length / 2 + 1) / rank)));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total - 1 / costs.length);
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, at) => sum + value * b[at], 0);

/** A cheap point, sought from `start` with a first spread of `steps`. The same costs give the same point. */
export function evolve(start: readonly number[], steps: readonly number[], costs: GenerationCosts): number[] {
  const random = new RandomStream();
  random.restart(0, 'training', 0, 'choices');
  let centre = [...start];
  let shape = steps.map((step, row) => steps.map((_, column) => (row === column ? step : 0)));
  for (let generation = 0; generation < GENERATIONS; generation++) {
    const halves = Array.from({ length: PAIRS }, () => start.map(() => random.normal()));
    const draws = halves.flatMap((draw) => [draw, draw.map((value) => -value)]);
    const moves = draws.map((draw) => shape.map((row) => dot(row, draw)));
    const points = moves.map((move) => move.map((value, axis) => centre[axis] + value));
    const progress = generation / (GENERATIONS - 1);
    const weights = utilities(costs(points, progress));
    const weighted = (term: (index: number) => number): number =>
      weights.reduce((sum, weight, index) => sum + weight * term(index), 0);
    // Shorter moves near the end average out the noise of the last samples.
    const rate = Math.min(1, 0.25 + 3 * (1 - progress));
    centre = centre.map((value, axis) => value + rate * weighted((index) => moves[index][axis]));
    // The paper's matrix exponential, to first order.
    shape = shape.map((entries, row) =>
      entries.map(
        (entry, column) => entry + (SHAPE_RATE / 2) * weighted((index) => moves[index][row] * draws[index][column]),
      ),
    );
  }
  return centre;
}
