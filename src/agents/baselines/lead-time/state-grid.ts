// The states (f, MSE) at which tables are computed. There are two charts. The wide one spans all volumes. The narrow
// one covers nearly constant demand, where it matters how close f is to a whole number.
import { leastVariance } from '../../../dgp/feasibility.js';
import type { DemandState } from '../../../dgp/smoothing.js';
import { Axis, refined } from './axis.js';
import type { Stencil } from './stencil.js';

export interface GridNode extends DemandState {
  /** In the narrow chart, the whole number nearest to the forecast. */
  anchor?: number;
}

export interface StateGrid {
  readonly nodes: readonly GridNode[];
  /** How finely stock levels and demand are resolved at each node. 1 is the default. */
  readonly detail: number;
  /** An infeasible state counts as lifted to the boundary. */
  locate(forecast: number, mse: number, stencil: Stencil): void;
}

const SMALL_FORECASTS = [0, 0.004, 0.01, 0.02, 0.035, 0.055, 0.085, 0.125, 0.18, 0.25, 0.35, 0.5, 0.7, 1, 1.35, 1.8];
const LARGE_FORECASTS = [2.4, 3.2, 4.4, 6, 8.5, 12, 17, 25, 38, 60, 100, 170, 300, 550, 1000];
/** The wide chart's second axis is the spread: the variance above `varianceFloor`, over f (1 + f). */
const SPREADS = [
  0.0003, 0.0008, 0.0018, 0.004, 0.008, 0.016, 0.03, 0.05, 0.08, 0.125, 0.19, 0.28, 0.4, 0.55, 0.75, 1, 1.35, 1.8, 2.5,
  3.5, 5, 7, 10, 14, 20, 30, 45, 70, 120, 220, 450, 1e3, 2500, 7e3, 2e4, 6e4, 2e5,
];

const ANCHORS = [1, 2, 3, 4, 6, 10, 30];
const UNSHIFTED_ANCHORS = [1, 2, 3, 4, 5, 6, 7, 8];
const DISTANCES = [0, 0.02, 0.05, 0.1, 0.17, 0.26, 0.37, 0.5];
/** The narrow chart's second axis: the variance above the least that is feasible. */
const EXCESSES = [0, 0.03, 0.08, 0.16, 0.3, 0.5, 0.8, 1.3, 2];

/** A smooth cover of the least feasible variance. */
export const varianceFloor = (forecast: number): number => (forecast < 0.5 ? forecast * (1 - forecast) : 0.25);

export const isNarrow = (forecast: number, mse: number): boolean => forecast > 0.5 && mse < 2;

/** The index of the anchor whose demand has most nearly the shape of that around `whole`. */
function anchorIndex(whole: number): number {
  if (whole <= 4) return whole - 1;
  return whole <= 7 ? 4 : whole <= 15 ? 5 : 6;
}

/** The states that a grid must hold as they are, because a fixed cost does not scale or shift along with demand. */
export interface Extent {
  largestForecast: number;
  leastSpread: number;
}

function geometric(first: number, ratio: number, reach: number): number[] {
  const count = Math.max(1, 1 + Math.ceil(Math.log(reach / first) / Math.log(ratio)));
  return Array.from({ length: count }, (_, index) => first * ratio ** index);
}

/** Without an extent, the grid serves every state: those off its edge are scaled or shifted onto it. */
export function driftGrid(refine: number, extent?: Extent): StateGrid {
  const large = extent ? geometric(LARGE_FORECASTS[0], 1.3, extent.largestForecast) : LARGE_FORECASTS;
  const small = geometric(SPREADS[0], 0.5, extent?.leastSpread ?? SPREADS[0]).reverse();
  const leastSpread = small[0];
  const forecasts = refined([...SMALL_FORECASTS, ...large], 0.01, refine);
  const spreads = refined([0, ...small, ...SPREADS.slice(1)], leastSpread, refine);
  const distances = refined(DISTANCES, 0.05, refine);
  const excesses = refined(EXCESSES, 0.05, refine);
  const largestForecast = forecasts[forecasts.length - 1];
  const largestSpread = spreads[spreads.length - 1];

  const nodes: GridNode[] = forecasts.flatMap((forecast) =>
    spreads.map((spread) => ({ forecast, mse: varianceFloor(forecast) + spread * forecast * (1 + forecast) })),
  );
  const wideNodes = nodes.length;
  const offsets = [
    ...distances
      .slice(1)
      .map((distance) => -distance)
      .reverse(),
    ...distances,
  ];
  const anchors = extent ? UNSHIFTED_ANCHORS : ANCHORS;
  const narrowBelow = extent ? anchors.length + 0.5 : Infinity;
  for (const anchor of anchors) {
    for (const offset of offsets) {
      const forecast = anchor + offset;
      for (const excess of excesses) nodes.push({ forecast, mse: leastVariance(forecast) + excess, anchor });
    }
  }

  const forecastAxis = new Axis(forecasts);
  const spreadAxis = new Axis(spreads.map((spread) => Math.log(spread + leastSpread)));
  const distanceAxis = new Axis(distances);
  const excessAxis = new Axis(excesses);

  function locateNarrow(forecast: number, mse: number, stencil: Stencil): void {
    const whole = Math.round(forecast);
    const block = extent ? whole - 1 : anchorIndex(whole);
    const side = forecast < whole ? -1 : 1;
    const outwards = distanceAxis.weigh(Math.abs(forecast - whole), stencil.weights, 0);
    const row = block * offsets.length + distances.length - 1 + side * outwards;
    const column = excessAxis.weigh(Math.max(0, mse - leastVariance(forecast)), stencil.weights, 3);
    stencil.first = wideNodes + row * excesses.length + column;
    stencil.rowStride = side * excesses.length;
    stencil.scale = 1;
    stencil.shift = whole - anchors[block];
  }

  function locateWide(forecast: number, mse: number, stencil: Stencil): void {
    const excess = Math.max(0, mse - varianceFloor(forecast));
    let spread = forecast > 0 ? Math.min(largestSpread, excess / forecast / (1 + forecast)) : 0;
    let shifted = forecast;
    if (spread < leastSpread && forecast > 1 && !extent) {
      // Demand this far from 0 keeps its shape when it is moved down.
      spread = leastSpread;
      shifted = Math.sqrt(0.25 + excess / spread) - 0.5;
    }
    const row = forecastAxis.weigh(Math.min(shifted, largestForecast), stencil.weights, 0);
    stencil.scale = Math.max(1, shifted / largestForecast);
    if (stencil.scale > 1) spread *= (largestForecast + 1 / stencil.scale) / (largestForecast + 1);
    // At high volume the first column is constant demand, which looks nothing like the next.
    const firstUsable = forecast > 1 && spread > leastSpread / 2 ? 1 : 0;
    const column = spreadAxis.weigh(Math.log(spread + leastSpread), stencil.weights, 3, firstUsable);
    stencil.first = row * spreads.length + column;
    stencil.rowStride = spreads.length;
    stencil.shift = forecast - shifted;
  }

  return {
    nodes,
    detail: refine,
    locate(forecast, mse, stencil) {
      stencil.columnStride = 1;
      if (isNarrow(forecast, mse) && forecast < narrowBelow) locateNarrow(forecast, mse, stencil);
      else locateWide(forecast, mse, stencil);
    },
  };
}

/** With alpha = beta = 0 the state never moves. One node is enough, and it can afford nearly every whole number. */
export function pointGrid(forecast: number, mse: number, refine: number): StateGrid {
  return {
    nodes: [{ forecast, mse: Math.max(mse, leastVariance(forecast)) }],
    detail: 8 * refine,
    locate(_forecast, _mse, stencil) {
      Object.assign(stencil, { first: 0, rowStride: 0, columnStride: 0, scale: 1, shift: 0 });
      stencil.weights.set([1, 0, 0, 1, 0, 0]);
    },
  };
}
