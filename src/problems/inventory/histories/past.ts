// What an item's own history says before each of its periods. No action changes it, so it is worked out once.
import type { ItemHistory } from '../../../data/fit/item-history.js';
import { InputError, show } from '../../../errors.js';
import { calendarOf, type PooledSeason, seasonalIndex } from './pooled-season.js';

/** From earlier periods in stock alone. Means and deviations are of demand divided by its seasonal index. */
export interface Past {
  /** Smoothed at the rates 0.5, 0.2 and 0.05. */
  fastMean: number;
  mediumMean: number;
  slowMean: number;
  /** Of all periods so far. */
  mean: number;
  /** The root of the smoothed squared error of `mediumMean`. */
  deviation: number;
  /** Of all periods so far. */
  sd: number;
  /** The share of periods with a sale. */
  saleShare: number;
  /** Periods since the last sale, or all of them if there was none. */
  sinceSale: number;
  /** How many periods all this rests on. */
  periods: number;
  /** The mean seasonal index, pooled over items, from this period to the one in which an order placed now arrives. */
  season: number;
  /** The index of that last period. */
  arrivalSeason: number;
}

/** The order in which batches hold them, lane after lane. */
export const PAST_NAMES = [
  'fastMean',
  'mediumMean',
  'slowMean',
  'mean',
  'deviation',
  'sd',
  'saleShare',
  'sinceSale',
  'periods',
  'season',
  'arrivalSeason',
] as const satisfies readonly (keyof Past)[];
export const PAST_WIDTH = PAST_NAMES.length;
export const [FAST, MEDIUM, SLOW, MEAN, DEVIATION, SD, SALE_SHARE, SINCE_SALE, PERIODS, SEASON, ARRIVAL_SEASON] =
  PAST_NAMES.keys();

/** The newest of `count` periods' share in a smoothed mean whose weights add up to 1, so that it needs no start. */
const stepOf = (rate: number, count: number): number => rate / (1 - (1 - rate) ** count);

/** A row of PAST_WIDTH numbers before each entry of `demand`, and one after the last. */
export function pastsOf(history: ItemHistory, leadTime: number, season: PooledSeason): Float64Array {
  const { demand } = history;
  const calendar = calendarOf(history);
  const unknown = new Set(history.outOfStock);
  const rows = new Float64Array(calendar.length * PAST_WIDTH);
  let [fast, medium, slow, mean, squaredError, variance, sales, since, count] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let period = 0, at = 0; period < calendar.length; period++, at += PAST_WIDTH) {
    // That the next periods will be skipped is not yet known.
    const now = period === 0 ? calendar[0] : calendar[period - 1] + 1;
    let indices = 0;
    for (let ahead = 0; ahead <= leadTime; ahead++) indices += seasonalIndex(season, now, ahead);
    rows[at + FAST] = fast;
    rows[at + MEDIUM] = medium;
    rows[at + SLOW] = slow;
    rows[at + MEAN] = mean;
    rows[at + DEVIATION] = Math.sqrt(squaredError);
    rows[at + SD] = Math.sqrt((variance * count) / Math.max(1, count - 1));
    rows[at + SALE_SHARE] = sales / Math.max(1, count);
    rows[at + SINCE_SALE] = since;
    rows[at + PERIODS] = count;
    rows[at + SEASON] = indices / (leadTime + 1);
    rows[at + ARRIVAL_SEASON] = seasonalIndex(season, now, leadTime);
    if (period === demand.length || unknown.has(period)) continue;

    const value = demand[period] / season.divisors[calendar[period]];
    const even = 1 / ++count;
    if (count > 1) squaredError += stepOf(0.1, count - 1) * ((value - medium) ** 2 - squaredError);
    variance = (1 - even) * (variance + even * (value - mean) ** 2);
    fast += stepOf(0.5, count) * (value - fast);
    medium += stepOf(0.2, count) * (value - medium);
    slow += stepOf(0.05, count) * (value - slow);
    mean += even * (value - mean);
    sales += Number(value > 0);
    since = value > 0 ? 0 : since + 1;
  }
  return rows;
}

export function pastAt(rows: Float64Array, row: number): Past {
  const past = {} as Past;
  for (let index = 0; index < PAST_WIDTH; index++) past[PAST_NAMES[index]] = rows[row * PAST_WIDTH + index];
  return past;
}

/** The other way. It throws if `past` is none. */
export function rowOf(past: Past): Float64Array {
  return Float64Array.from(PAST_NAMES, (name) => {
    if (Number.isFinite(past?.[name]) && past[name] >= 0) return past[name];
    throw new InputError(
      `The observation's past.${name} is ${show(past?.[name])}. Pass one that an environment on histories gave.`,
    );
  });
}
