// A fitted item under the season and trend that the search found.
import { type Course, type LevelState, smoothCourse, startOfCourse } from './holt-winters.js';
import type { ItemHistory } from './item-history.js';
import { type Likelihood, likelihoodAt } from './likelihood.js';
import type { FittedItem } from './result.js';
import type { Model } from './season-search.js';
import { feasible } from './states.js';

/** The history from the index `first` on. With no period in stock, the sales are all that there is to go by. */
export function courseOf({ demand, start = 0, outOfStock = [] }: ItemHistory, first: number): Course {
  const values = [...demand];
  if (outOfStock.length < demand.length) for (const index of outOfStock) values[index] = Number.NaN;
  return { values: values.slice(first), offset: start + first };
}

/** The indices from so many periods later on, which may be negative. */
function rotated(season: readonly number[], periods: number): number[] {
  const phase = ((periods % season.length) + season.length) % season.length;
  return [...season.slice(phase), ...season.slice(0, phase)];
}

function stateOf({ level, trend, mse }: LevelState, hasTrend: boolean): Pick<FittedItem, 'mean' | 'sd' | 'trend'> {
  const state = feasible(level, mse);
  return { mean: state.forecast, sd: Math.sqrt(state.mse), ...(hasTrend && { trend }) };
}

/** `mean` is that of the periods in stock. */
export function seasonalLikelihood(course: Course, model: Model, alpha: number, mean: number): Likelihood {
  const smoothing = { ...model, alpha };
  const [forecasts, mses] = [new Float64Array(course.values.length), new Float64Array(course.values.length)];
  smoothCourse(course, smoothing, startOfCourse(course, smoothing, model.trendOf(course)), forecasts, mses);
  return likelihoodAt(course.values, forecasts, mses, mean);
}

/** `item` with the states that it has under the model. */
export function withSeasonAndTrend(item: FittedItem, course: Course, model: Model): FittedItem {
  const { trendOf, season, ...smoothed } = model;
  const smoothing = { ...model, alpha: item.alpha };
  const start = startOfCourse(course, smoothing, trendOf(course));
  const hasTrend = start.trend !== 0 || smoothed.trendAlpha !== undefined;
  return {
    ...item,
    ...stateOf(smoothCourse(course, smoothing, start), hasTrend),
    ...smoothed,
    ...(season && { season: rotated(season, course.offset + course.values.length) }),
    start: { period: item.start.period, ...stateOf(start, hasTrend) },
  };
}

/** The item after further periods. Those out of stock are NaN. */
export function continued(item: FittedItem, values: readonly number[]): FittedItem {
  const { mean: level, sd, trend, season } = item;
  const state = smoothCourse({ values, offset: 0 }, item, { level, trend: trend ?? 0, mse: sd * sd });
  return { ...item, ...stateOf(state, trend !== undefined), ...(season && { season: rotated(season, values.length) }) };
}

/** The item's fitted periods, each with the forecast that was made for it the period before. */
export function fittedForecasts(item: FittedItem, history: ItemHistory): Course & { forecasts: Float64Array } {
  const { period, mean: level, trend = 0 } = item.start;
  const whole = courseOf(history, period - 1);
  const values = whole.values.slice(0, item.periods - period + 1);
  const season = item.season && rotated(item.season, -values.length);
  const forecasts = new Float64Array(values.length);
  smoothCourse({ values, offset: 0 }, { ...item, season }, { level, trend, mse: 0 }, forecasts);
  return { values, offset: whole.offset, forecasts };
}
