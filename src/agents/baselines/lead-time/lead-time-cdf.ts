// The distribution of demand over several periods, with the forecast and MSE moving inside them:
// F_k(y | x) = E[F_{k-1}(y - D | x')].
import { Mixture } from '../../../dgp/mixture.js';
import { BackStep } from './back-step.js';
import type { Curves } from './curves.js';
import { demandKnots } from './knots.js';
import { driftGrid } from './state-grid.js';
import { recall, remember } from './table-cache.js';
import { type Transitions, transitionsOn } from './transitions.js';

/** Tables for up to this many periods are kept on the way to a longer one. */
const ALWAYS_KEPT = 32;
const BYTES_PER_MOVE = 400;

export function onePeriod({ grid, alpha }: Transitions): Curves {
  const knots = demandKnots(grid, 1, alpha);
  const width = knots.length / grid.nodes.length;
  const mixtures = grid.nodes.map(({ forecast, mse }) => new Mixture().fit(forecast, mse));
  const values = knots.map((level, at) => (level < 0 ? 0 : mixtures[Math.floor(at / width)].cdf(level)));
  return { grid, periods: 1, width, knots, values };
}

/** The cdf on `knots`, with one period put before those of `shorter`. */
export function onePeriodMore(shorter: Curves, periods: number, knots: Float64Array, step: BackStep): Curves {
  const { grid, width } = shorter;
  const values = new Float64Array(knots.length);
  step.aim(knots, shorter, true).addPositivePart(shorter.values, values);
  // Cubics overshoot a little, and a cdf must not.
  for (let offset = 0; offset < values.length; offset += width) {
    values[offset + width - 1] = 1;
    for (let at = offset + width - 2; at > offset; at--) values[at] = Math.min(values[at], values[at + 1]);
    values[offset] = 0;
  }
  return { grid, periods, width, knots, values };
}

/** The cdf of demand over `periods` periods. It goes on from `from`, and shows `onEach` every table on the way. */
export function cdfOn(
  transitions: Transitions,
  periods: number,
  from?: Curves,
  onEach?: (cdf: Curves) => void,
): Curves {
  let cdf = from ?? onePeriod(transitions);
  onEach?.(cdf);
  if (cdf.periods === periods) return cdf;
  const step = new BackStep(transitions, cdf.width);
  while (cdf.periods < periods) {
    cdf = onePeriodMore(cdf, cdf.periods + 1, demandKnots(cdf.grid, cdf.periods + 1, transitions.alpha), step);
    onEach?.(cdf);
  }
  return cdf;
}

export function sharedTransitions(alpha: number, beta: number, refine: number): Transitions {
  const key = `transitions ${alpha} ${beta} ${refine}`;
  const known = recall<Transitions>(key);
  if (known) return known;
  const transitions = transitionsOn(driftGrid(refine), alpha, beta);
  return remember(key, transitions, transitions.moveCount * BYTES_PER_MOVE);
}

/** The table for all states. It does not depend on costs or on the starting state, and lead times share their work. */
export function sharedCdf(alpha: number, beta: number, periods: number, refine = 1): Curves {
  const key = (count: number): string => `cdf ${alpha} ${beta} ${refine} ${count}`;
  let nearest: Curves | undefined;
  for (let count = periods; count > 0 && !nearest; count--) nearest = recall<Curves>(key(count));
  if (nearest?.periods === periods) return nearest;
  return cdfOn(sharedTransitions(alpha, beta, refine), periods, nearest, (cdf) => {
    if (cdf.periods <= ALWAYS_KEPT || cdf.periods === periods)
      remember(key(cdf.periods), cdf, 2 * cdf.knots.byteLength);
  });
}
