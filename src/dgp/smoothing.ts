import { InputError, show } from '../errors.js';

/** What smoothing knows: the mean and variance of the next period's demand. */
export interface DemandState {
  forecast: number;
  mse: number;
  /** These two come with a season or a trend. What the level, before the season, has gained by the trend in this period. */
  trend?: number;
  /** The indices of a whole cycle, this period's first. */
  season?: readonly number[];
}

// Written as a step from the old value, so that constant demand leaves the forecast exactly as it is.
export function nextForecast(forecast: number, demand: number, alpha: number): number {
  // With alpha 1 the old value is dropped first, as rounding would leave a trace of it.
  const old = alpha === 1 ? 0 : forecast;
  return old + alpha * (demand - old);
}

/** `forecast` is the one made before `demand` was seen. */
export function nextMse(mse: number, forecast: number, demand: number, beta: number): number {
  const error = demand - forecast;
  return beta * error * error + (1 - beta) * mse;
}

function assertUpTo(name: string, value: number, most: number): void {
  if (Number.isFinite(value) && value >= 0 && value <= most) return;
  const range = most === Infinity ? 'of 0 or more' : `from 0 to ${most}`;
  throw new InputError(`smooth() needs ${name} to be a number ${range}, not ${show(value)}.`);
}

/** One step of simple exponential smoothing (SES). */
export function smooth(state: DemandState, demand: number, alpha: number, beta = alpha): DemandState {
  const { forecast, mse, season } = state;
  if (Array.isArray(season))
    throw new InputError(
      'smooth() knows no season or trend. Use generateDemand with replayDemand(series) as its source.',
    );
  assertUpTo('forecast', forecast, Infinity);
  assertUpTo('mse', mse, Infinity);
  assertUpTo('demand', demand, Infinity);
  assertUpTo('alpha', alpha, 1);
  assertUpTo('beta', beta, 1);
  return { forecast: nextForecast(forecast, demand, alpha), mse: nextMse(mse, forecast, demand, beta) };
}

/** The variance of demand over `periods` periods, in units of today's MSE: the sum of (1 + j alpha)² for j < periods. */
export function varianceFactor(periods: number, alpha: number): number {
  return periods * (1 + alpha * (periods - 1) + (alpha * alpha * (periods - 1) * (2 * periods - 1)) / 6);
}
