import { z } from 'zod';
import { LONGEST_SEASON } from '../../dgp/demand-config.js';
import { InputError } from '../../errors.js';
import { numberIn, oneOf, such, trueOrFalse, validate, wholeIn } from '../../validate.js';
import { asKnown } from './as-known.js';
import { demandClassOf } from './demand-class.js';
import type { Course } from './holt-winters.js';
import { checkHistories, type ItemHistory } from './item-history.js';
import { periodsBeforeLaunch } from './launch.js';
import { ALPHAS, alphaScores, bestAlpha, type Likelihood, likelihoodOf } from './likelihood.js';
import { FIT_FORMAT, type Fit, type FittedItem } from './result.js';
import { type Model, searchSeasonAndTrend } from './season-search.js';
import { courseOf, seasonalLikelihood, withSeasonAndTrend } from './seasonal-item.js';
import { startingState, stateAfter } from './states.js';

export interface FitOptions {
  /** Fit only this many periods, counted from the first that any item has. Default: all. */
  fitPeriods?: number;
  /** Which items take the alpha of all histories together. Default 'short': under 100 periods or 20 sales. */
  pool?: 'short' | 'all' | 'none';
  /** One alpha for all items, in place of fitting it. */
  alpha?: number;
  /** Periods in a seasonal cycle, or 1 for none. Given it, the fit looks for that season and for a trend. */
  seasonLength?: number;
  /** Look for neither, even so. */
  levelOnly?: boolean;
  onProgress?: (itemsDone: number) => void;
}

/** For spreading into the schema of any options that extend FitOptions. */
export const fitOptionFields = {
  fitPeriods: wholeIn(1, 1e9).optional(),
  pool: oneOf(['short', 'all', 'none']).default('short'),
  alpha: numberIn(0, 1).optional(),
  seasonLength: wholeIn(1, LONGEST_SEASON).optional(),
  levelOnly: trueOrFalse.default(false),
  onProgress: such<(itemsDone: number) => void>('a function', (value) => typeof value === 'function').optional(),
};

const LONG = { periods: 100, sales: 20 };
const FEWEST_FOR_ALPHA = 6;
const DEFAULT_ALPHA = 0.1;

type AlphaChoice = Pick<FittedItem, 'alpha' | 'alphaFrom'>;

/** The part of a history that is fitted: its periods in stock from the index `first` on. */
interface Series {
  item: ItemHistory;
  first: number;
  demand: readonly number[];
  total: number;
  /** Where a season or a trend was found. */
  seasonal?: { course: Course; model: Model };
}

type Scored = Pick<Series, 'demand' | 'total' | 'seasonal'>;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function seriesOf(item: ItemHistory): Series {
  const { outOfStock = [] } = item;
  const unknown = new Set(outOfStock);
  const known = unknown.size > 0 ? item.demand.filter((_, index) => !unknown.has(index)) : item.demand;
  // With no period in stock, the sales are all that there is to go by.
  if (known.length === 0) return { item, first: 0, demand: item.demand, total: sum(item.demand) };
  const beforeLaunch = periodsBeforeLaunch(known);
  const demand = beforeLaunch > 0 ? known.slice(beforeLaunch) : known;
  const first = outOfStock.reduce((index, passed) => index + Number(passed <= index), beforeLaunch);
  return { item, first, demand, total: sum(demand) };
}

function likelihoodIn({ demand, total, seasonal }: Scored, alpha: number): Likelihood {
  const mean = total / demand.length;
  return seasonal
    ? seasonalLikelihood(seasonal.course, seasonal.model, alpha, mean)
    : likelihoodOf(demand, alpha, mean);
}

/** Whether gaps were closed up among its first `periods`, which then have no fixed place on the calendar. */
const isClosedUp = ({ skipped = [] }: ItemHistory, periods: number): boolean => skipped[0] < periods;

/** How well each of ALPHAS explains this demand. Undefined where it says nothing of alpha. */
function scoresIn(series: Scored): number[] | undefined {
  const { demand } = series;
  // Every alpha explains constant demand equally well.
  if (demand.length < FEWEST_FOR_ALPHA || demand.every((value) => value === demand[0])) return undefined;
  return alphaScores(demand, (alpha) => likelihoodIn(series, alpha));
}

/** The same without season and trend. */
export const scoresOf = (demand: readonly number[]): number[] | undefined => scoresIn({ demand, total: sum(demand) });

type Scores = (index: number) => number[] | undefined;

function chooseAlphas(all: readonly Series[], { pool, onProgress }: FitOptions, scoresAt: Scores): AlphaChoice[] {
  let pooledScores: number[] | undefined;
  const own = all.map(({ demand }, index): AlphaChoice | undefined => {
    onProgress?.(index);
    const scores = scoresAt(index);
    if (!scores) return undefined;
    pooledScores = ALPHAS.map((_, at) => scores[at] + (pooledScores?.[at] ?? 0));
    const isLong = demand.length >= LONG.periods && demand.filter((value) => value > 0).length >= LONG.sales;
    const takesOwn = pool === 'none' || (pool === 'short' && isLong);
    return takesOwn ? { alpha: bestAlpha(scores), alphaFrom: 'item' } : undefined;
  });
  const shared: AlphaChoice = pooledScores
    ? { alpha: bestAlpha(pooledScores), alphaFrom: 'pool' }
    : { alpha: DEFAULT_ALPHA, alphaFrom: 'default' };
  return own.map((choice) => choice ?? shared);
}

function fitItem(series: Series, { alpha, alphaFrom }: AlphaChoice): FittedItem {
  const { item, first, demand, seasonal } = series;
  const start = startingState(demand, alpha);
  const current = stateAfter(demand, alpha, start);
  const fitted = {
    id: item.id,
    periods: item.demand.length,
    totalDemand: sum(item.demand),
    ...(item.outOfStock?.length && { outOfStock: item.outOfStock.length }),
    mean: current.forecast,
    sd: Math.sqrt(current.mse),
    alpha,
    alphaFrom,
    start: { period: first + 1, mean: start.forecast, sd: Math.sqrt(start.mse) },
    demandClass: demandClassOf(demand),
    surprises: likelihoodIn(series, alpha).surprises,
    ...(item.leadTime !== undefined && { leadTime: item.leadTime }),
    ...(item.price !== undefined && { price: item.price }),
  };
  return seasonal ? withSeasonAndTrend(fitted, seasonal.course, seasonal.model) : fitted;
}

/** Fits the demand process to each history. The result serves as a `population`. */
export function fitHistories(histories: readonly ItemHistory[], options: FitOptions = {}): Fit {
  const { toScore, finish } = startFit(histories, options);
  return finish((index) => scoresOf(toScore[index]));
}

/** A fit in two steps. Most of the work is `scoresOf` each of `toScore`, which threads can share. */
export function startFit(
  histories: readonly ItemHistory[],
  options: FitOptions,
): { toScore: (readonly number[])[]; finish(scoresAt: Scores): Fit } {
  checkHistories(histories);
  const given = validate(z.strictObject(fitOptionFields), options, 'the fitting options');
  const { fitPeriods, alpha, seasonLength, levelOnly } = given;
  const known = fitPeriods === undefined ? histories : histories.map((item) => asKnown(item, fitPeriods));
  const all = known.filter(({ demand }) => demand.length > 0).map(seriesOf);
  if (all.length === 0)
    throw new InputError(`No item begins in the first ${fitPeriods} periods. Raise \`fitPeriods\`.`);
  const hasGaps = histories.some((history, index) => isClosedUp(history, known[index].demand.length));
  const courses = seasonLength && !levelOnly ? all.map(({ item, first }) => courseOf(item, first)) : [];
  const found = searchSeasonAndTrend(courses, hasGaps ? 1 : (seasonLength ?? 1), alpha);
  if (found) for (const [index, course] of courses.entries()) all[index].seasonal = { course, model: found.model };
  const finish = (scoresAt: Scores): Fit => {
    const choices =
      alpha === undefined
        ? chooseAlphas(all, given, found ? (index) => scoresIn(all[index]) : scoresAt)
        : all.map((): AlphaChoice => ({ alpha, alphaFrom: 'given' }));
    const pooled = choices.find(({ alphaFrom }) => alphaFrom === 'pool');
    return {
      ...FIT_FORMAT,
      ...(!found && { version: 1 }),
      ...(fitPeriods !== undefined && { fitPeriods }),
      ...(pooled && { pooledAlpha: pooled.alpha }),
      ...(found && { seasonAndTrend: found.summary }),
      items: all.map((series, index) => fitItem(series, choices[index])),
      leftOut: known.filter(({ demand }) => demand.length === 0).map(({ id }) => id),
    };
  };
  return { toScore: alpha === undefined && !found ? all.map(({ demand }) => demand) : [], finish };
}
