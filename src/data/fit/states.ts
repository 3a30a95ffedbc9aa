// The forecast and MSE at the two ends of a history.
import { leastVariance } from '../../dgp/feasibility.js';
import { type DemandState, nextForecast, nextMse } from '../../dgp/smoothing.js';

export const NEGLIGIBLE_WEIGHT = 1e-12;
/** A forecast that has decayed this far is as good as 0, and its MSE would soon underflow. */
const NEGLIGIBLE_FORECAST = 1e-9;
/** Two or three equal values are no evidence of constant demand. */
export const FEWEST_FOR_VARIANCE = 4;

export function feasible(forecast: number, mse: number): DemandState {
  if (forecast < NEGLIGIBLE_FORECAST) return { forecast: 0, mse: 0 };
  return { forecast, mse: Math.max(mse, leastVariance(forecast)) };
}

/**
 * The mean of demand and of squared forecast errors, each period weighted by the share (1 - alpha)^t of the start that
 * is left in its forecast. With alpha 0 these are the history's mean and variance.
 */
export function startingState(demand: readonly number[], alpha: number): DemandState {
  let weights = 0;
  let sum = 0;
  let reach = 0;
  for (let weight = 1; reach < demand.length && weight > NEGLIGIBLE_WEIGHT; weight *= 1 - alpha) {
    weights += weight;
    // Summing differences keeps the mean of constant demand exact.
    sum += weight * (demand[reach++] - demand[0]);
  }
  const mean = demand[0] + sum / weights;
  let squares = 0;
  for (let period = 0, weight = 1, forecast = mean; period < reach; period++, weight *= 1 - alpha) {
    squares += weight * (demand[period] - forecast) ** 2;
    forecast = nextForecast(forecast, demand[period], alpha);
  }
  return feasible(mean, Math.max(squares / weights, demand.length < FEWEST_FOR_VARIANCE ? mean : 0));
}

export function stateAfter(demand: readonly number[], alpha: number, { forecast, mse }: DemandState): DemandState {
  for (const value of demand) {
    mse = nextMse(mse, forecast, value, alpha);
    forecast = nextForecast(forecast, value, alpha);
  }
  return feasible(forecast, mse);
}
