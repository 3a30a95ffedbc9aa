import { Mixture } from '../../dgp/mixture.js';
import { nextForecast, nextMse } from '../../dgp/smoothing.js';
import { startingState } from './states.js';

/** The candidates. S2 and the optimum need a table for each alpha, which thousands of items can then share. */
export const ALPHAS: readonly number[] = [
  0, 0.01, 0.02, 0.03, 0.05, 0.075, 0.1, 0.125, 0.15, 0.175, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9,
];

const LOG_FLOOR_SHARE = Math.log(1e-4);

const mixture = new Mixture();

function logMass(forecast: number, mse: number, demand: number): number {
  const { family, weight, first, second } = mixture.fit(forecast, mse);
  // Most real periods are zeros of a slow mover, and this form takes one logarithm in place of six.
  if (demand === 0 && family === 'geometric') return Math.log(weight / (1 + first) + (1 - weight) / (1 + second));
  return mixture.logPmf(demand);
}

export interface Likelihood {
  logLikelihood: number;
  /** Periods whose probability was raised to the floor. */
  surprises: number;
}

/**
 * The process gives some demands probability 0: any sale at forecast 0, or one above a binomial's range. One such period
 * must not rule an alpha out, so no period counts for less than 1e-4 of its probability under a geometric distribution
 * with the history's mean. That floor is the same for every alpha.
 */
export function likelihoodAt(
  demand: readonly number[],
  forecasts: Float64Array,
  mses: Float64Array,
  mean: number,
): Likelihood {
  const floorAtZero = LOG_FLOOR_SHARE - Math.log1p(mean);
  const floorSlope = mean > 0 ? Math.log1p(1 / mean) : 0;
  let logLikelihood = 0;
  let surprises = 0;
  for (let at = 0; at < demand.length; at++) {
    const value = demand[at];
    if (Number.isNaN(value)) continue;
    const mass = logMass(forecasts[at], mses[at], value);
    const floor = floorAtZero - value * floorSlope;
    logLikelihood += Math.max(mass, floor);
    if (mass < floor) surprises++;
  }
  return { logLikelihood, surprises };
}

let [forecasts, mses] = [new Float64Array(0), new Float64Array(0)];

/** The same for a history without season and trend. */
export function likelihoodOf(demand: readonly number[], alpha: number, mean: number): Likelihood {
  if (forecasts.length < demand.length)
    [forecasts, mses] = [new Float64Array(demand.length), new Float64Array(demand.length)];
  let { forecast, mse } = startingState(demand, alpha);
  for (let at = 0; at < demand.length; at++) {
    forecasts[at] = forecast;
    mses[at] = mse;
    mse = nextMse(mse, forecast, demand[at], alpha);
    forecast = nextForecast(forecast, demand[at], alpha);
  }
  return likelihoodAt(demand, forecasts, mses, mean);
}

/** How many periods' worth of information a history holds on its start: the sum of (1 - alpha)^2t. */
function informationOnStart(periods: number, alpha: number): number {
  const decay = (1 - alpha) ** 2;
  return alpha === 0 ? periods : (1 - decay ** periods) / (1 - decay);
}

/**
 * The log-likelihood of each of ALPHAS, less half the log of the information for each starting value that was fitted,
 * as in restricted maximum likelihood. Without that term a start fitted to the whole history flatters alpha 0, and
 * pooling does not average the bias away: short histories with alpha 0.1 come out as 0.
 */
export function alphaScores(demand: readonly number[], likelihood: (alpha: number) => Likelihood): number[] {
  // With only zeros and ones the MSE follows from the forecast.
  const fittedValues = demand.some((value) => value > 1) ? 2 : 1;
  return ALPHAS.map(
    (alpha) =>
      likelihood(alpha).logLikelihood - 0.5 * fittedValues * Math.log(informationOnStart(demand.length, alpha)),
  );
}

export const bestAlpha = (scores: readonly number[]): number => ALPHAS[scores.indexOf(Math.max(...scores))];
