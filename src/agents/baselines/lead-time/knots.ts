// The stock levels at which a node's curve is kept: every whole number where demand is small, and wider steps
// elsewhere. They move with the state, so that neighbouring nodes have nearly the same values at the same knot.
import { varianceFactor } from '../../../dgp/smoothing.js';
import type { GridNode, StateGrid } from './state-grid.js';

const KNOTS = 52;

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
    most: mean + (7 + 2 * Math.sqrt(alpha * periods)) * sd + (20 + 4 * alpha * periods) * jump + 4,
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

/**
 * The knots fan out from a pivot a little below the bulk, which is 0 wherever demand is often 0. The pivot has the
 * same index in every row, even where that puts knots below 0.
 */
function placeWide(knots: Float64Array, { least, centre, width, most }: Outline): void {
  const below = Math.round(knots.length / 4);
  const pivot = Math.max(0, Math.floor(centre - width));
  const even = 2 + Math.min(width, centre / 2) + (2 * width * pivot) / (1 + centre);
  knots[below] = pivot;
  fanOut(knots, below, -1, below, even, pivot - least + 1);
  // A shorter reach would call for steps under 1, and rounding those up puts neighbouring rows out of line.
  fanOut(knots, below, 1, knots.length - 1 - below, even, Math.max(most - pivot, 12 * even));
}

/** The mean and variance of demand over some periods, in units of the first period's. */
export interface Totals {
  cover: number;
  spread: number;
}

/** The same for all nodes of an anchor, whose curves are steps that must not be moved by a fraction. */
function placeNarrow(knots: Float64Array, anchor: number, { cover, spread }: Totals): void {
  const sd = Math.sqrt(2 * spread);
  const reach = cover / 2 + 7 * sd;
  const centre = Math.round(cover * anchor);
  const below = Math.min(Math.floor(0.4 * knots.length), centre + 1);
  knots[below] = centre;
  fanOut(knots, below, -1, below, 2 + sd / 2, Math.min(reach, centre + 1));
  fanOut(knots, below, 1, knots.length - 1 - below, 2 + sd / 2, 2 * reach);
}

/** One row of knots a node, for demand over `periods` periods. A season gives them other `totals`. */
export function demandKnots(grid: StateGrid, periods: number, alpha: number, totals?: Totals): Float64Array {
  const plain = { cover: periods, spread: varianceFactor(periods, alpha) };
  const { cover, spread } = totals ?? plain;
  const width = Math.round(KNOTS * grid.detail);
  const knots = new Float64Array(grid.nodes.length * width);
  grid.nodes.forEach((node, index) => {
    const row = knots.subarray(index * width, (index + 1) * width);
    if (node.anchor) placeNarrow(row, node.anchor, { cover, spread });
    else
      placeWide(
        row,
        outline(
          { forecast: node.forecast * (cover / periods), mse: node.mse * (spread / plain.spread) },
          periods,
          alpha,
        ),
      );
  });
  return knots;
}
