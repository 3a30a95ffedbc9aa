// One step of the recursions behind S2 and the optimum: from g, the curves E[g(y - D | x')] of the period before.
import { cubicStart } from './curves.js';
import type { Stencil } from './stencil.js';
import type { Transitions } from './transitions.js';

type Knots = { readonly periods: number; readonly knots: Float64Array };

/** Finds once where each y - D lies among the next state's knots, so that many periods can reuse it. */
export class BackStep {
  /** For each move, the first of the node's knots that demand does not take below the next state's knots. */
  private readonly firsts: Uint16Array;
  /** For each move and knot, the first of four knots of the next state, and the weights of all but the second. */
  private readonly starts: Uint16Array;
  private readonly weights: Float32Array;
  private readonly row: Float64Array;

  constructor(
    private readonly transitions: Transitions,
    private readonly width: number,
  ) {
    this.firsts = new Uint16Array(transitions.moveCount);
    this.starts = new Uint16Array(transitions.moveCount * width);
    this.weights = new Float32Array(3 * transitions.moveCount * width);
    this.row = new Float64Array(width);
  }

  /** Outside its knots, a `bounded` curve is 0 below and level above. Any other goes straight on. */
  aim(knots: Float64Array, later: Knots, bounded: boolean): this {
    let move = 0;
    this.transitions.moves.forEach((moves, node) => {
      for (const { demand, next } of moves) {
        next.blend(later.knots, this.width, this.row);
        this.aimMove(move++, knots, node * this.width, demand, next, later.periods, bounded);
      }
    });
    return this;
  }

  private aimMove(
    move: number,
    knots: Float64Array,
    offset: number,
    demand: number,
    next: Stencil,
    periods: number,
    bounded: boolean,
  ): void {
    const { width, row, starts, weights } = this;
    const origin = next.toNodes(-demand, periods);
    const slope = 1 / next.scale;
    const top = row[width - 1];
    let first = 0;
    while (bounded && first < width && origin + slope * knots[offset + first] <= row[0]) first++;
    this.firsts[move] = first;
    for (let index = first, at = move * width + first, below = 0; index < width; index++, at++) {
      const level = origin + slope * knots[offset + index];
      if (level >= top) {
        const beyond = bounded ? 0 : (level - top) / (top - row[width - 2]);
        starts[at] = width - 4;
        weights[3 * at] = 0;
        weights[3 * at + 1] = -beyond;
        weights[3 * at + 2] = 1 + beyond;
      } else if (level < row[0]) {
        starts[at] = 0;
        weights[3 * at] = (row[1] - level) / (row[1] - row[0]);
        weights[3 * at + 1] = weights[3 * at + 2] = 0;
      } else {
        while (row[below + 1] <= level) below++;
        const start = cubicStart(below, width);
        const a = row[start] - level;
        const b = row[start + 1] - level;
        const c = row[start + 2] - level;
        const d = row[start + 3] - level;
        starts[at] = start;
        weights[3 * at] = (b * c * d) / ((b - a) * (c - a) * (d - a));
        weights[3 * at + 1] = (a * b * d) / ((a - c) * (b - c) * (d - c));
        weights[3 * at + 2] = (a * b * c) / ((a - d) * (b - d) * (c - d));
      }
    }
  }

  private read(at: number): number {
    const { row, weights } = this;
    const start = this.starts[at];
    const second = row[start + 1];
    return (
      second +
      weights[3 * at] * (row[start] - second) +
      weights[3 * at + 1] * (row[start + 2] - second) +
      weights[3 * at + 2] * (row[start + 3] - second)
    );
  }

  /** Adds E[max(0, g(y - D | x'))] to `sums`, for a rising, bounded g. The maximum is taken after interpolating. */
  addPositivePart(values: Float64Array, sums: Float64Array): void {
    const { width, row, firsts, starts } = this;
    const { moves } = this.transitions;
    for (let node = 0, move = 0; node < moves.length; node++) {
      const offset = node * width;
      for (const { probability, next } of moves[node]) {
        const first = firsts[move];
        const base = move++ * width;
        if (first === width) continue;
        next.blend(values, width, row, starts[base + first], starts[base + width - 1] + 4);
        for (let index = width - 1; index >= first; index--) {
          const value = this.read(base + index);
          if (value <= 0) break;
          sums[offset + index] += probability * value;
        }
      }
    }
  }

  /** Adds E[g(y - D | x')] to `sums`, where below its lowest point g counts as at most `rise` above that point. */
  addCappedBelowLowest(values: Float64Array, rise: number, sums: Float64Array): void {
    const { width, row, starts } = this;
    const { moves } = this.transitions;
    for (let node = 0, move = 0; node < moves.length; node++) {
      const offset = node * width;
      for (const { probability, next } of moves[node]) {
        const base = move++ * width;
        next.blend(values, width, row);
        let lowest = 0;
        for (let index = 1; index < width; index++) if (row[index] < row[lowest]) lowest = index;
        const cap = row[lowest] + rise / next.scale;
        for (let index = 0; index < width; index++) {
          const value = this.read(base + index);
          const capped = value > cap && starts[base + index] + 1 < lowest ? cap : value;
          sums[offset + index] += probability * next.scale * capped;
        }
      }
    }
  }
}
