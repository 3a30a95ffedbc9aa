// Which setting each episode has: always the same, an item of a population, or one drawn from ranges.
import { z } from 'zod';
import { LARGEST_DEMAND } from '../dgp/demand-config.js';
import { leastVariance } from '../dgp/feasibility.js';
import { sourceSchema } from '../dgp/generate.js';
import { type Purpose, RandomStream } from '../dgp/random.js';
import type { DemandSource } from '../dgp/sources.js';
import { InputError, show } from '../errors.js';
import { type Config, varyConfig } from '../problems/inventory/config.js';
import { numberIn, wholeIn } from '../validate.js';

export interface PopulationItem {
  id?: string;
  mean: number;
  sd: number;
  alpha: number;
  leadTime?: number;
}

/** Items of which each episode draws one. The output of `fit` is a population. */
export interface Population {
  items: readonly PopulationItem[];
}

export type Range = readonly [least: number, most: number];

/** Each episode draws these fields anew. Fields left out keep the config's value. */
export interface Ranges {
  mean?: Range;
  /** sd / mean. Without it, the config's ratio holds. */
  cv?: Range;
  alpha?: Range;
  leadTime?: Range;
  penaltyCost?: Range;
}

/** Where episodes come from, beyond the config. */
export interface EpisodeOptions {
  /** Demand from a recording or from your own code, in place of the built-in process. */
  source?: DemandSource;
  population?: Population;
  ranges?: Ranges;
}

const range = (end: z.ZodNumber) =>
  z
    .tuple([end, end], { error: 'a pair [least, most]' })
    .refine(([least, most]) => least <= most, { error: 'a pair with the smaller number first' })
    .optional();

export const rangesSchema = z.strictObject({
  mean: range(numberIn(1e-6, LARGEST_DEMAND)),
  cv: range(numberIn(1e-6, 1e3)),
  alpha: range(numberIn(0, 1)),
  leadTime: range(wholeIn(0, 1000)),
  penaltyCost: range(numberIn(1e-6, 1e12)),
});

const itemSchema = z.object({
  id: z.string().optional(),
  mean: numberIn(0, LARGEST_DEMAND),
  sd: numberIn(0, LARGEST_DEMAND),
  alpha: numberIn(0, 1),
  leadTime: wholeIn(0, 1000).optional(),
});

export const populationSchema = z.object({
  items: z.array(itemSchema).min(1, { error: 'a list of at least one item' }),
});

/** For spreading into the schema of any options that extend EpisodeOptions. */
export const episodeOptionFields = {
  source: sourceSchema.optional(),
  population: populationSchema.optional(),
  ranges: rangesSchema.optional(),
};

export interface Settings {
  readonly base: Config;
  readonly varies: boolean;
  readonly longestLeadTime: number;
  /** Episodes that draw the same item get the same object. */
  of(seed: number, purpose: Purpose, episode: number): Config;
}

function itemConfig(base: Config, { id, mean, sd, alpha, leadTime }: PopulationItem, index: number): Config {
  try {
    return varyConfig(base, { demand: { mean, sd, alpha }, leadTime });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Item ${show(id ?? index + 1)} of the population: ${error.message.replaceAll('`', '')}`);
  }
}

/** Amounts are drawn evenly on a log scale; alpha and the lead time evenly. */
function drawFromRanges(base: Config, ranges: Ranges, random: RandomStream): Config {
  const amount = (span?: Range): number | undefined => span && span[0] * (span[1] / span[0]) ** random.uniform();
  const mean = amount(ranges.mean) ?? base.demand.mean;
  const cv = amount(ranges.cv) ?? (base.demand.mean > 0 ? base.demand.sd / base.demand.mean : 0);
  const sd = Math.min(LARGEST_DEMAND, Math.max(cv * mean, Math.sqrt(leastVariance(mean))));
  const { alpha, leadTime } = ranges;
  return varyConfig(base, {
    demand: { mean, sd, alpha: alpha && alpha[0] + (alpha[1] - alpha[0]) * random.uniform() },
    leadTime: leadTime && leadTime[0] + random.below(leadTime[1] - leadTime[0] + 1),
    penaltyCost: amount(ranges.penaltyCost),
  });
}

export function settingsOf(base: Config, { population, ranges }: EpisodeOptions = {}): Settings {
  if (population && ranges) throw new InputError('Both `population` and `ranges` say what episodes draw. Give one.');
  const random = new RandomStream();
  const drawing = (longestLeadTime: number, draw: () => Config): Settings => ({
    base,
    varies: true,
    longestLeadTime,
    of(seed, purpose, episode) {
      random.restart(seed, purpose, episode, 'setting');
      return draw();
    },
  });
  if (ranges) return drawing(ranges.leadTime?.[1] ?? base.leadTime, () => drawFromRanges(base, ranges, random));
  if (!population) return { base, varies: false, longestLeadTime: base.leadTime, of: () => base };
  const configs = population.items.map((item, index) => itemConfig(base, item, index));
  const longest = configs.reduce((most, config) => Math.max(most, config.leadTime), 0);
  return drawing(longest, () => configs[random.below(configs.length)]);
}
