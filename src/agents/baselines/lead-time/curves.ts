import type { StateGrid } from './state-grid.js';
import { Stencil } from './stencil.js';

/** A function of the stock level and the state: for each node of a grid, a row of `width` knots and values. */
export interface Curves {
  readonly grid: StateGrid;
  /** The periods of demand that the stock level has to cover. Under a season each counts as its index over the first one's. */
  readonly periods: number;
  readonly width: number;
  readonly knots: Float64Array;
  readonly values: Float64Array;
}

/** The first of the four knots that interpolate between knots `below` and `below + 1`. */
export const cubicStart = (below: number, width: number): number => Math.max(0, Math.min(width - 4, below - 1));

/** The cubic through the four points from index `start` on, at `level`. */
export function cubicAt(knots: Float64Array, values: Float64Array, start: number, level: number): number {
  const a = knots[start];
  const b = knots[start + 1];
  const c = knots[start + 2];
  const d = knots[start + 3];
  const first = (values[start + 1] - values[start]) / (b - a);
  const second = (values[start + 2] - values[start + 1]) / (c - b);
  const third = (values[start + 3] - values[start + 2]) / (d - c);
  const bend = (second - first) / (c - a);
  const twist = ((third - second) / (d - b) - bend) / (d - a);
  return values[start] + (level - a) * (first + (level - b) * (bend + (level - c) * twist));
}

/** Where the curve passes `goal` between knots `below` and `below + 1`, whose values lie on either side of it. */
export function passing(knots: Float64Array, values: Float64Array, below: number, start: number, goal: number): number {
  let low = knots[below];
  let high = knots[below + 1];
  let lowGap = values[below] - goal;
  let highGap = values[below + 1] - goal;
  for (let round = high - low > 1.001 ? 4 : 0; ; round--) {
    const level = low + ((high - low) * lowGap) / (lowGap - highGap);
    if (round === 0) return level;
    const gap = cubicAt(knots, values, start, level) - goal;
    if (gap === 0) return level;
    if (gap < 0 === lowGap < 0) {
      low = level;
      lowGap = gap;
    } else {
      high = level;
      highGap = gap;
    }
  }
}

/** Rounds a crossing up to the whole level that it stands for. Blended knots carry rounding error. */
export const wholeLevel = (crossing: number): number => (crossing > 1e-7 ? Math.ceil(crossing - 1e-7) : 0);

const stencil = new Stencil();
const nearKnots = new Float64Array(4);
const nearValues = new Float64Array(4);

/** The level, not rounded, at which a rising curve reaches `goal` in any state. */
export function crossing(curves: Curves, forecast: number, mse: number, goal: number): number {
  const { grid, periods, width, knots, values } = curves;
  grid.locate(forecast, mse, stencil);
  // The middle node's own crossing is at most a knot or two away, and costs no blending.
  const middle = (stencil.first + stencil.rowStride + stencil.columnStride) * width;
  let below = 0;
  for (let last = width - 2; below < last; ) {
    const probe = (below + last + 1) >> 1;
    if (values[middle + probe] < goal) below = probe;
    else last = probe - 1;
  }
  while (stencil.blendOne(values, width, below + 1) < goal) {
    if (++below === width - 1) return stencil.toState(stencil.blendOne(knots, width, below), periods);
  }
  while (stencil.blendOne(values, width, below) >= goal) {
    if (below-- === 0) return stencil.toState(stencil.blendOne(knots, width, 0), periods);
  }
  const start = cubicStart(below, width);
  for (let index = 0; index < 4; index++) {
    nearKnots[index] = stencil.blendOne(knots, width, start + index);
    nearValues[index] = stencil.blendOne(values, width, start + index);
  }
  return stencil.toState(passing(nearKnots, nearValues, below - start, 0, goal), periods);
}
