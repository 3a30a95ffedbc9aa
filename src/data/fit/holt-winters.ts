// One history under season and trend. The indices are fixed here, so a period costs the same however long the cycle.
import { leastVariance } from '../../dgp/feasibility.js';
import { FEWEST_FOR_VARIANCE, NEGLIGIBLE_WEIGHT } from './states.js';

/** An item's periods side by side on the calendar. Those out of stock are NaN. */
export interface Course {
  readonly values: readonly number[];
  /** The periods of the calendar before the first. */
  readonly offset: number;
}

export interface Smoothing {
  readonly alpha: number;
  /** From the calendar's first period on. */
  readonly season?: readonly number[];
  readonly damping?: number;
  readonly trendAlpha?: number;
}

/** As in a config: before the season, and before the next period's trend. */
export interface LevelState {
  level: number;
  trend: number;
  mse: number;
}

const NO_SEASON = [1];

/** The state after the course. The arrays are given each period's mean, variance and trend. */
export function smoothCourse(
  { values, offset }: Course,
  { alpha, season = NO_SEASON, damping = 1, trendAlpha = 0 }: Smoothing,
  { level, trend, mse }: LevelState,
  forecasts?: Float64Array,
  mses?: Float64Array,
  trends?: Float64Array,
): LevelState {
  for (let at = 0, phase = offset % season.length; at < values.length; at++) {
    const index = season[phase];
    if (++phase === season.length) phase = 0;
    trend *= damping;
    level = Math.max(0, level + trend);
    if (forecasts) forecasts[at] = index * level;
    if (mses) mses[at] = Math.max(index * mse, leastVariance(index * level));
    if (trends) trends[at] = trend;
    if (Number.isNaN(values[at])) continue;
    const miss = values[at] / index - level;
    level += alpha * miss;
    trend += alpha * trendAlpha * miss;
    mse += alpha * (index * miss * miss - mse);
  }
  return { level, trend, mse };
}

/** The first level, with each period weighted as in `startingState`. */
export function startingLevel(
  { values, offset }: Course,
  { alpha, season = NO_SEASON }: Smoothing,
  trend: number,
): number {
  let [sum, weights] = [0, 0];
  for (let at = 0, weight = 1; at < values.length && weight > NEGLIGIBLE_WEIGHT; at++) {
    if (Number.isNaN(values[at])) continue;
    const index = season[(offset + at) % season.length];
    sum += weight * (values[at] - index * trend * (at + 1));
    weights += weight * index;
    weight *= 1 - alpha;
  }
  return weights > 0 ? Math.max(0, sum / weights) : 0;
}

/** The first level and MSE. */
export function startOfCourse(course: Course, smoothing: Smoothing, trend: number): LevelState {
  const { values, offset } = course;
  const { alpha, season = NO_SEASON } = smoothing;
  const level = startingLevel(course, smoothing, trend);
  const forecasts = new Float64Array(values.length);
  smoothCourse(course, smoothing, { level, trend, mse: 0 }, forecasts);
  let [squares, weights, known] = [0, 0, 0];
  for (let at = 0, weight = 1; at < values.length; at++) {
    if (Number.isNaN(values[at])) continue;
    squares += (weight * (values[at] - forecasts[at]) ** 2) / season[(offset + at) % season.length];
    weights += weight;
    weight *= 1 - alpha;
    known++;
  }
  return { level, trend, mse: Math.max(squares / weights, known < FEWEST_FOR_VARIANCE ? level : 0) };
}
