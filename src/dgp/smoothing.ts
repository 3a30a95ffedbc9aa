import { InputError, show } from '../errors.js';

/** What simple exponential smoothing (SES) knows: the mean and variance of the next period's demand. */
export interface DemandState {
  forecast: number;
  mse: number;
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

/** One step of SES. */
export function smooth({ forecast, mse }: DemandState, demand: number, alpha: number, beta = alpha): DemandState {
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
