// The stock levels at which a node's curve is kept: every whole number where demand is small, and wider steps
// elsewhere. They move with the state, so that neighbouring nodes have nearly the same values at the same knot.
import { varianceFactor } from '../smoothing.js';
import type { GridNode, StateGrid } from './state-grid.js';

const KNOTS = 40;

/** Rough measures of demand over some periods. They only place knots. */
export interface Outline {
  least: number;
  centre: number;
  /** The width of the bulk, without the rare large demands. */
  width: number;
  most: number;
}

export function outline({ forecast, mse }: GridNode, periods: number, alpha: number): Outline {
  const factor = varianceFactor(periods, alpha);
  const mean = periods * forecast;
  const sd = Math.sqrt(factor * mse);
  // Past the variance of a geometric, the fit puts up to half of the mean into rare large demands.
  const bulkVariance = Math.min(mse, forecast * (1 + forecast));
  const width = Math.sqrt(factor * bulkVariance);
  const rareShare = mse > 0 ? (0.5 * (1 - bulkVariance / mse)) / (1 + (periods * bulkVariance) / mse) : 0;
  // One large demand raises the forecast and the MSE, and so draws more after it.
  const jump = forecast > 0 ? (mse / forecast) * (1 + alpha * (periods - 1)) ** 1.5 : 1;
  return {
    least: Math.max(0, mean * (1 - rareShare) - (7 + 2 * alpha * periods) * width - 2),
    centre: mean * (1 - rareShare),
    width,
    most: mean + (7 + 2 * Math.sqrt(alpha * periods)) * sd + 20 * jump + 4,
  };
}

/** Fills `count` knots from `knots[at]` outwards in `direction`: about evenly within `width`, then out to `reach`. */
export function fanOut(
  knots: Float64Array,
  at: number,
  direction: 1 | -1,
  count: number,
  width: number,
  reach: number,
): void {
  const step = Math.asinh(reach / width) / count;
  for (let index = 1, offset = 0; index <= count; index++) {
    offset = Math.max(offset + 1, Math.round(width * Math.sinh(index * step)));
    knots[at + direction * index] = knots[at] + direction * offset;
  }
}

/** Even on a log scale near the centre, since drift multiplies demand. The first knot lies below all demand. */
function placeWide(knots: Float64Array, { least, centre, width, most }: Outline): void {
  const offset = 2 + 0.1 * centre;
  const logWidth = 1.5 * Math.min(0.7, (width + 1) / (centre + offset));
  const warp = (level: number): number => Math.asinh(Math.log((level + offset) / (centre + offset)) / logWidth);
  knots[0] = Math.floor(least) - 1;
  const first = warp(least);
  const step = (warp(most) - first) / (knots.length - 2);
  for (let index = 1; index < knots.length; index++) {
    const level = (centre + offset) * Math.exp(logWidth * Math.sinh(first + (index - 1) * step)) - offset;
    knots[index] = Math.max(knots[index - 1] + 1, Math.floor(level));
  }
}

/** The same for all nodes of an anchor, whose curves are steps that must not be moved by a fraction. */
function placeNarrow(knots: Float64Array, anchor: number, periods: number, alpha: number): void {
  const sd = Math.sqrt(2 * varianceFactor(periods, alpha));
  const reach = periods / 2 + 7 * sd;
  const below = Math.min(Math.floor(0.4 * knots.length), periods * anchor + 1);
  knots[below] = periods * anchor;
  fanOut(knots, below, -1, below, 2 + sd / 2, Math.min(reach, periods * anchor + 1));
  fanOut(knots, below, 1, knots.length - 1 - below, 2 + sd / 2, 2 * reach);
}

/** One row of knots a node, for demand over `periods` periods. */
export function demandKnots(grid: StateGrid, periods: number, alpha: number): Float64Array {
  const width = Math.round(KNOTS * grid.detail);
  const knots = new Float64Array(grid.nodes.length * width);
  grid.nodes.forEach((node, index) => {
    const row = knots.subarray(index * width, (index + 1) * width);
    if (node.anchor) placeNarrow(row, node.anchor, periods, alpha);
    else placeWide(row, outline(node, periods, alpha));
  });
  return knots;
}
