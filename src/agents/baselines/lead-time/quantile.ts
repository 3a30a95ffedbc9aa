import { type DemandConfig, drifts } from '../../../dgp/demand-config.js';
import { InputError } from '../../../errors.js';
import { type Curves, crossing, wholeLevel } from './curves.js';
import { quantileBound, quantileOf } from './foreseen.js';
import { cdfOn, sharedCdf } from './lead-time-cdf.js';
import { pointGrid } from './state-grid.js';
import { onMesh, type StateFunction } from './state-mesh.js';
import { recall, remember } from './table-cache.js';
import { transitionsOn } from './transitions.js';

/** A cdf that equals the target but for rounding error reaches it. */
export const TIE = 1e-12;
const MESH_BYTES = 3e5;
const HIGHEST_LISTED = 50_000;

/** By Markov's inequality, demand is 0 with at least the target's probability up to this forecast. */
export const negligibleForecast = (periods: number, target: number): number =>
  target > 0 ? (1 - target) / periods : Infinity;

/** Remembers the last state's result, which is all that an episode without drift asks for. */
export function perState<Result>(
  solve: (forecast: number, mse: number) => Result,
): (forecast: number, mse: number) => Result {
  let last: { forecast: number; mse: number; result: Result } | undefined;
  return (forecast, mse) => {
    if (last?.forecast !== forecast || last.mse !== mse) last = { forecast, mse, result: solve(forecast, mse) };
    return last.result;
  };
}

function steadyCdf(forecast: number, mse: number, periods: number): Curves {
  const key = `steady ${forecast} ${mse} ${periods}`;
  const known = recall<Curves>(key);
  if (known) return known;
  const cdf = cdfOn(transitionsOn(pointGrid(forecast, mse, 1), 0, 0), periods);
  return remember(key, cdf, 4 * cdf.knots.byteLength);
}

function driftingCrossing({ alpha, beta }: DemandConfig, periods: number, goal: number): StateFunction {
  // Asking for the cdf first keeps it in the cache for as long as a mesh that holds on to it.
  const cdf = sharedCdf(alpha, beta, periods);
  const key = `mesh ${alpha} ${beta} ${periods} ${goal}`;
  const exact: StateFunction = (forecast, mse) => crossing(cdf, forecast, mse, goal);
  return recall<StateFunction>(key) ?? remember(key, onMesh(exact), MESH_BYTES);
}

function listedQuantile(demand: DemandConfig, periods: number, target: number): StateFunction {
  const coming = new Array<DemandConfig>(periods).fill(demand);
  const bound = quantileBound(coming, target);
  if (bound > HIGHEST_LISTED) {
    throw new InputError(
      `With \`demand.probabilities\`, s2 is found for levels up to ${HIGHEST_LISTED}, and here it may reach ${bound}. Count demand in larger units, or use s2-sampled.`,
    );
  }
  const level = quantileOf(coming, target - TIE, bound);
  return () => level;
}

/** For any state, the least S with P(demand over `periods` periods <= S) >= `target`, as if there were no season or trend. */
export function leadTimeQuantile(demand: DemandConfig, periods: number, target: number): StateFunction {
  if (demand.probabilities) return listedQuantile(demand, periods, target);
  const goal = target - TIE;
  const negligible = negligibleForecast(periods, target);
  const level = drifts(demand)
    ? driftingCrossing(demand, periods, goal)
    : perState((forecast, mse) => crossing(steadyCdf(forecast, mse, periods), forecast, mse, goal));
  return (forecast, mse) => (forecast <= negligible ? 0 : wholeLevel(level(forecast, mse)));
}
