// With a fixed cost the position ranges far wider than lead-time demand does: from backorders to a whole batch.
import { fanOut, outline } from '../../../agents/baselines/lead-time/knots.js';
import type { GridNode, StateGrid } from '../../../agents/baselines/lead-time/state-grid.js';
import type { Config } from '../config.js';
import { finalCharge } from './stages.js';

const KNOTS_BELOW = 16;
const FEWEST_ABOVE = 48;

/** The economic order quantity when backorders are allowed, in periods of demand. */
function cycleLength({ fixedCost, holdingCost }: Config, forecast: number): number {
  return Math.sqrt((2 * fixedCost) / (holdingCost * forecast));
}

interface Span {
  centre: number;
  /** Knots are about evenly spaced this far from the centre. */
  width: number;
  below: number;
  above: number;
}

function spanAt(config: Config, node: GridNode): Span {
  const { fixedCost, holdingCost, penaltyCost, demand } = config;
  const periods = config.leadTime + 1;
  const forecast = node.anchor ?? node.forecast;
  const { least, centre, width, most } = outline(node.anchor ? { forecast, mse: 2 } : node, periods, demand.alpha);
  // Steady demand makes a dip in cost at every multiple of f. A reach in proportion to f keeps each dip at the same
  // knots from node to node.
  const cycles = Math.max(1.5 * cycleLength(config, forecast), Math.min(20, 2 * cycleLength(config, demand.mean)));
  const batch = forecast > 0 ? Math.min(fixedCost / holdingCost, forecast * (cycles + 1)) : 0;
  const middle = node.anchor ? periods * forecast : Math.max(0, Math.floor(centre - width));
  return {
    centre: middle,
    width: Math.max(4, node.anchor ? 0 : width, batch / 3),
    below:
      middle - least + Math.max((2 * fixedCost) / penaltyCost, fixedCost / (penaltyCost - finalCharge(config))) + 2,
    above: most - middle + batch,
  };
}

/** How many knots above the centre it takes to resolve the starting state's lead-time demand. */
export function knotsNeeded(config: Config): number {
  const node = { forecast: config.demand.mean, mse: config.demand.sd ** 2 };
  const { width, above } = spanAt(config, node);
  const spacing = Math.max(1, 0.6 * outline(node, config.leadTime + 1, config.demand.alpha).width);
  return Math.max(FEWEST_ABOVE, Math.ceil((width * Math.asinh(above / width)) / spacing));
}

export function positionKnots(config: Config, grid: StateGrid): Float64Array {
  const below = Math.round(KNOTS_BELOW * grid.detail);
  const above = Math.round(knotsNeeded(config) * grid.detail);
  const knots = new Float64Array(grid.nodes.length * (below + 1 + above));
  grid.nodes.forEach((node, index) => {
    const span = spanAt(config, node);
    const at = index * (below + 1 + above) + below;
    knots[at] = span.centre;
    fanOut(knots, at, -1, below, span.width / 2, span.below);
    fanOut(knots, at, 1, above, span.width, span.above);
  });
  return knots;
}
