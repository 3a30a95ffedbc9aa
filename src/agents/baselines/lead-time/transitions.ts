import { nextForecast, nextMse } from '../../../dgp/smoothing.js';
import { type DemandPoint, demandPoints } from './demand-points.js';
import type { StateGrid } from './state-grid.js';
import { Stencil } from './stencil.js';

/** A demand that a node can meet, and where the state lies after it. */
export interface Move extends DemandPoint {
  next: Stencil;
}

/** One period of the demand process on a grid. */
export interface Transitions {
  readonly grid: StateGrid;
  readonly alpha: number;
  /** One list a node. */
  readonly moves: readonly (readonly Move[])[];
  readonly moveCount: number;
}

/** Under a season, `rise` is the next period's index over this one's. */
export function transitionsOn(grid: StateGrid, alpha: number, beta: number, rise = 1): Transitions {
  const moves = grid.nodes.map(({ forecast, mse }) =>
    demandPoints(forecast, mse, grid.detail).map(({ demand, probability }): Move => {
      const next = new Stencil();
      grid.locate(rise * nextForecast(forecast, demand, alpha), rise * nextMse(mse, forecast, demand, beta), next);
      return { demand, probability, next };
    }),
  );
  return { grid, alpha, moves, moveCount: moves.reduce((count, list) => count + list.length, 0) };
}
