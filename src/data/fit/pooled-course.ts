// The season and the growth that all items share: an item's mean demand is its size × index × (1 + growth × time).
import type { Course } from './holt-winters.js';

export interface PooledCourse {
  /** From the calendar's first period on, with a mean of 1. */
  readonly season: readonly number[];
  /** A period's gain, as a share of the level at the period `centre`. */
  readonly growth: number;
  readonly centre: number;
}

/** A day on which the shop is shut must not make one stray sale count a thousandfold. */
const LEAST_SHARE = 0.05;
/** Cycles before growth can be told from season. */
const CYCLES_FOR_GROWTH = 1.25;
const [SIZE_ROUNDS, SHAPE_ROUNDS] = [3, 40];

const rise = (growth: number, time: number): number => Math.max(LEAST_SHARE, 1 + growth * time);

/** The mean and variance of the periods before `end` that were in stock. */
export function momentsBefore({ values, offset }: Course, end: number): { mean: number; variance: number } {
  const known = values.filter((value, at) => offset + at < end && !Number.isNaN(value));
  const mean = known.reduce((sum, value) => sum + value, 0) / Math.max(1, known.length);
  return { mean, variance: known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.max(1, known.length) };
}

/** The item's level at the pool's centre, from its periods before `end`. */
export function sizeOf({ values, offset }: Course, { season, growth, centre }: PooledCourse, end = Infinity): number {
  let [sum, expected] = [0, 0];
  for (let at = 0; at < values.length && offset + at < end; at++) {
    if (Number.isNaN(values[at])) continue;
    sum += values[at];
    expected += season[(offset + at) % season.length] * rise(growth, offset + at - centre);
  }
  return expected > 0 ? sum / expected : 0;
}

/** Indices and growth in turn, from each period's total demand and total size. The first period is `begin`. */
function shapeOf(demands: Float64Array, sizes: Float64Array, begin: number, from: PooledCourse): PooledCourse {
  const { length } = from.season;
  const { centre } = from;
  let { season, growth } = from;
  for (let round = 0; round < SHAPE_ROUNDS; round++) {
    const [sold, expected] = [new Float64Array(length), new Float64Array(length)];
    for (let at = 0; at < demands.length; at++) {
      sold[(begin + at) % length] += demands[at];
      expected[(begin + at) % length] += sizes[at] * rise(growth, begin + at - centre);
    }
    season = Array.from(sold, (sum, phase) => (expected[phase] > 0 ? sum / expected[phase] : 1));
    if (demands.length < CYCLES_FOR_GROWTH * length) break;
    let [lean, spread] = [0, 0];
    for (let at = 0; at < demands.length; at++) {
      const [time, flat] = [begin + at - centre, sizes[at] * season[(begin + at) % length]];
      lean += time * (demands[at] - flat);
      spread += time * time * flat;
    }
    growth = spread > 0 ? lean / spread : 0;
  }
  return { season: withMeanOne(season), growth, centre };
}

export function withMeanOne(season: readonly number[]): number[] {
  const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const least = LEAST_SHARE * meanOf(season);
  const raised = season.map((index) => Math.max(least, index));
  const mean = meanOf(raised);
  return raised.map((index) => (mean > 0 ? index / mean : 1));
}

/**
 * From the calendar's periods `begin` up to but not including `end`. As in a quasi-Poisson regression, an item's units
 * count for less the lumpier it is.
 */
export function pooledCourse(
  courses: readonly Course[],
  seasonLength: number,
  begin: number,
  end: number,
): PooledCourse {
  const weights = courses.map((course) => {
    const { mean, variance } = momentsBefore(course, end);
    return mean > 0 ? mean / Math.max(mean, variance) : 0;
  });
  let pooled: PooledCourse = { season: new Array(seasonLength).fill(1), growth: 0, centre: (begin + end - 1) / 2 };
  for (let round = 0; round < SIZE_ROUNDS; round++) {
    const [demands, sizes] = [new Float64Array(end - begin), new Float64Array(end - begin)];
    for (const [item, course] of courses.entries()) {
      const { values, offset } = course;
      const size = sizeOf(course, pooled, end);
      for (let at = 0; at < values.length && offset + at < end; at++) {
        if (Number.isNaN(values[at])) continue;
        demands[offset + at - begin] += weights[item] * values[at];
        sizes[offset + at - begin] += weights[item] * size;
      }
    }
    pooled = shapeOf(demands, sizes, begin, pooled);
  }
  return pooled;
}
