import { z } from 'zod';
import { InputError } from '../errors.js';
import { numberIn, trueOrFalse, validate } from '../validate.js';
import { assertFeasible } from './feasibility.js';

/** The optional fields are missing from a resolved config while they are off. */
export interface DemandConfig {
  /** The first period's mean demand, f₁, before season and trend. */
  readonly mean: number;
  /** The first period's standard deviation, the root of MSE₁, before the season. */
  readonly sd: number;
  /** How fast the forecast follows demand. 0 gives independent periods. */
  readonly alpha: number;
  /** How fast the MSE follows squared errors. Unless it equals alpha, a path can turn infeasible. */
  readonly beta: number;
  /** Raise an infeasible MSE to the boundary and count it, in place of an error. Season and trend always do. */
  readonly liftVariance: boolean;
  /** An index for each period of a cycle, from the episode's first period on. They are scaled to a mean of 1. */
  readonly season?: readonly number[];
  /** What the level gains in a period. Default 0. */
  readonly trend?: number;
  /** The share of the trend that is left after each period. Default 1. */
  readonly damping?: number;
  /** The share of each change of the level that goes into the trend. Default 0. */
  readonly trendAlpha?: number;
  /** How fast the indices follow demand. Default 0. */
  readonly seasonAlpha?: number;
  /** Independent demand with these probabilities of 0, 1, 2, ... The mean and sd follow from them. */
  readonly probabilities?: readonly number[];
}

/** The largest mean and sd of a setting, and the largest quantity in a history. */
export const LARGEST_DEMAND = 1e12;
export const LONGEST_SEASON = 1000;
/** Errors are divided by the index, so it must stay clear of 0. */
export const LEAST_INDEX = 1e-3;
const MOST_PROBABILITIES = 10_000;

const listOf = (item: z.ZodNumber, most: number) =>
  z.array(item, { error: 'a list of numbers' }).max(most, { error: `a list of at most ${most} numbers` });

/** For spreading into the schema of anything else that describes demand. */
export const seasonAndTrendFields = {
  season: listOf(numberIn(0, LARGEST_DEMAND), LONGEST_SEASON).optional(),
  trend: numberIn(-LARGEST_DEMAND, LARGEST_DEMAND).optional(),
  damping: numberIn(0, 1).optional(),
  trendAlpha: numberIn(0, 1).optional(),
  seasonAlpha: numberIn(0, 1).optional(),
};

export const demandSchema = z.strictObject({
  mean: numberIn(0, LARGEST_DEMAND).optional(),
  sd: numberIn(0, LARGEST_DEMAND).optional(),
  alpha: numberIn(0, 1).optional(),
  beta: numberIn(0, 1).optional(),
  liftVariance: trueOrFalse.default(false),
  ...seasonAndTrendFields,
  probabilities: listOf(numberIn(0, 1), MOST_PROBABILITIES).optional(),
});

type Given = z.output<typeof demandSchema>;

export const hasTrend = ({ trend, trendAlpha }: Partial<DemandConfig>): boolean => Boolean(trend || trendAlpha);

export const hasSeasonOrTrend = (demand: Partial<DemandConfig>): boolean =>
  demand.season !== undefined || hasTrend(demand);

/** Whether what is known of later demand depends on the demand so far. */
export const drifts = ({ alpha, beta, seasonAlpha }: DemandConfig): boolean =>
  alpha > 0 || beta > 0 || seasonAlpha !== undefined;

/** The fields that are on and that a mean, sd, alpha and beta do not describe. A solver must follow each, or refuse. */
export const extraDemandFields = (demand: DemandConfig): (keyof DemandConfig)[] =>
  (['season', 'trend', 'trendAlpha', 'seasonAlpha', 'probabilities'] as const).filter((field) => field in demand);

/** Its fields as short phrases, beyond the mean, sd, alpha and beta. */
export function describeExtras({
  season,
  trend,
  damping,
  trendAlpha,
  seasonAlpha,
  probabilities,
}: DemandConfig): string[] {
  const short = (value: number): number => Number(value.toPrecision(4));
  const list = (values: readonly number[]): string =>
    values.length > 12 ? `of ${values.length} entries` : values.map(short).join(' ');
  return [
    season && `season ${list(season)}`,
    trend && `trend ${short(trend)}`,
    damping !== undefined && `damping ${short(damping)}`,
    trendAlpha && `trend alpha ${short(trendAlpha)}`,
    seasonAlpha && `season alpha ${short(seasonAlpha)}`,
    probabilities && `probabilities ${list(probabilities)}`,
  ].filter((phrase) => typeof phrase === 'string');
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Scaling what has been scaled before changes nothing, so a resolved config resolves to itself. */
const scaled = (values: readonly number[], by: number): readonly number[] =>
  Object.freeze(Math.abs(by - 1) < 1e-12 ? [...values] : values.map((value) => value / by));

function indicesOf(season: readonly number[]): readonly number[] {
  const indices = scaled(season, sum(season) / season.length);
  const low = indices.findIndex((index) => !(index >= LEAST_INDEX));
  if (low < 0) return indices;
  throw new InputError(
    `Index ${low + 1} of \`demand.season\` is ${season[low]}, but each must be above 0, and at least a thousandth of their mean. Raise it.`,
  );
}

function seasonAndTrendOf(given: Given): Partial<DemandConfig> {
  const { season = [], trend, damping = 1, trendAlpha, seasonAlpha } = given;
  if (season.length === 1)
    throw new InputError('`demand.season` has one index. Give one for each period of a cycle, such as 0.5,1,1.5,1.');
  if (seasonAlpha && season.length === 0)
    throw new InputError('`demand.seasonAlpha` has no indices to smooth. Give the first ones in `demand.season`.');
  if (damping < 1 && given.trend === undefined && !trendAlpha)
    throw new InputError('`demand.damping` has no trend to damp. Give `demand.trend` or `demand.trendAlpha`.');
  return {
    ...(season.length > 0 && { season: indicesOf(season) }),
    ...(trend && { trend }),
    ...(damping < 1 && hasTrend(given) && { damping }),
    ...(trendAlpha && { trendAlpha }),
    ...(seasonAlpha && { seasonAlpha }),
  };
}

function listedDemand(given: Given, listed: readonly number[]): DemandConfig {
  const total = sum(listed);
  if (Math.abs(total - 1) > 1e-6) {
    throw new InputError(
      `\`demand.probabilities\` add up to ${Number(total.toPrecision(9))}. Give those of 0, 1, 2, ..., which add up to 1.`,
    );
  }
  const probabilities = scaled(listed, total);
  const mean = sum(probabilities.map((probability, value) => probability * value));
  const sd = Math.sqrt(sum(probabilities.map((probability, value) => probability * (value - mean) ** 2)));
  const implied = { mean, sd, alpha: 0, beta: 0 };
  const clash =
    Object.keys(seasonAndTrendOf(given))[0] ??
    (['mean', 'sd', 'alpha', 'beta'] as const).find(
      (field) => Math.abs((given[field] ?? implied[field]) - implied[field]) > 1e-9 * implied[field],
    );
  if (clash) {
    throw new InputError(
      `\`demand.probabilities\` say all there is to say of demand, which is then independent. Leave out \`demand.${clash}\`, or give a mean and an sd in their place.`,
    );
  }
  return Object.freeze({ ...implied, liftVariance: given.liftVariance, probabilities });
}

export function completeDemand(given: Given): DemandConfig {
  if (given.probabilities?.length) return listedDemand(given, given.probabilities);
  const { mean = 0.5, sd = 2, alpha = 0.1, beta = alpha, liftVariance } = given;
  assertFeasible(mean, sd, 'demand.sd');
  return Object.freeze({ mean, sd, alpha, beta, liftVariance, ...seasonAndTrendOf(given) });
}

export function resolveDemand(input: Partial<DemandConfig> = {}): DemandConfig {
  return completeDemand(validate(demandSchema, input, 'the demand'));
}

/** The indices that each of these demands keeps, side by side: 1 for a trend alone, and undefined if none has either. */
export function seasonLengthOf(demands: readonly DemandConfig[]): number | undefined {
  return (
    demands.filter(hasSeasonOrTrend).reduce((most, { season }) => Math.max(most, season?.length ?? 1), 0) || undefined
  );
}
