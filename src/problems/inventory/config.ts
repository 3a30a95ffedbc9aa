import { z } from 'zod';
import { completeDemand, type DemandConfig, demandSchema } from '../../dgp/demand-config.js';
import { InputError } from '../../errors.js';
import { numberIn, oneOf, trueOrFalse, validate, wholeIn } from '../../validate.js';

/** A whole setting, with every default filled in. */
export interface Config {
  readonly demand: DemandConfig;
  /** Periods from an order to its arrival. With 0 it arrives before the same period's demand. */
  readonly leadTime: number;
  /** h: per unit on hand at a period's end. */
  readonly holdingCost: number;
  /** p: per unit on backorder at a period's end, or once per unit lost. */
  readonly penaltyCost: number;
  /** K: charged in every period in which something is ordered. */
  readonly fixedCost: number;
  /** Whether unmet demand disappears, in place of waiting. */
  readonly lostSales: boolean;
  /** The largest order allowed, or null for no cap. */
  readonly maxOrder: number | null;
  /** The periods that reported averages cover. */
  readonly periods: number;
  /** The periods before those. They give their true rewards. Default 2 (leadTime + 1). */
  readonly warmUp: number;
  /** 'terminate': the horizon is part of the problem. 'truncate': the problem goes on, and periods left are hidden. */
  readonly episodeEnd: 'terminate' | 'truncate';
  /** Net stock at the start. Negative means backorders. */
  readonly startingStock: number;
  /** What is on order at the start, soonest first. Missing entries are 0. */
  readonly startingPipeline: readonly number[];
}

/** A setting as users write it: every field has a default. */
export type ConfigInput = Partial<Omit<Config, 'demand'>> & { readonly demand?: Partial<DemandConfig> };

/** Whole numbers are exact in a double up to about 9e15. */
export const LARGEST_ORDER = 1e15;

const configSchema = z.strictObject({
  demand: demandSchema.prefault({}),
  leadTime: wholeIn(0, 1000).default(5),
  holdingCost: numberIn(0, 1e12).default(1),
  penaltyCost: numberIn(0, 1e12).default(9),
  fixedCost: numberIn(0, 1e12).default(0),
  lostSales: trueOrFalse.default(false),
  maxOrder: wholeIn(1, LARGEST_ORDER).nullable().default(null),
  periods: wholeIn(1, 1e8).default(100),
  warmUp: wholeIn(0, 1e8).optional(),
  episodeEnd: oneOf(['terminate', 'truncate']).default('terminate'),
  startingStock: wholeIn(-LARGEST_ORDER, LARGEST_ORDER).default(0),
  startingPipeline: z.array(wholeIn(0, LARGEST_ORDER)).default([]),
});

const resolved = new WeakSet<object>();

/** Checks a setting and fills in its defaults. The result is frozen. */
export function resolveConfig(input: ConfigInput = {}): Config {
  if (resolved.has(input)) return input as Config;
  const given = validate(configSchema, input, 'the config');
  if (given.startingPipeline.length > given.leadTime) {
    throw new InputError(
      `\`startingPipeline\` has ${given.startingPipeline.length} orders, but only ${given.leadTime} can be under way. ` +
        'Shorten it or raise `leadTime`.',
    );
  }
  if (given.lostSales && given.startingStock < 0) {
    throw new InputError(
      `Lost sales leave no backorders, so \`startingStock\` cannot be ${given.startingStock}. Raise it to 0.`,
    );
  }
  const config: Config = Object.freeze({
    demand: completeDemand(given.demand),
    leadTime: given.leadTime,
    holdingCost: given.holdingCost,
    penaltyCost: given.penaltyCost,
    fixedCost: given.fixedCost,
    lostSales: given.lostSales,
    maxOrder: given.maxOrder,
    periods: given.periods,
    warmUp: given.warmUp ?? 2 * (given.leadTime + 1),
    episodeEnd: given.episodeEnd,
    startingStock: given.startingStock,
    startingPipeline: Object.freeze(given.startingPipeline),
  });
  resolved.add(config);
  return config;
}

/** `changes` laid over `base`, field by field, inside `demand` too. */
export function mergeConfig(base: ConfigInput, changes: ConfigInput): ConfigInput {
  const defined = <Fields extends object>(fields?: Fields): Partial<Fields> =>
    Object.fromEntries(Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)) as Partial<Fields>;
  return { ...base, ...defined(changes), demand: { ...base.demand, ...defined(changes.demand) } };
}

/**
 * A whole setting with some fields changed. Where beta and the warm-up were at their defaults, they follow the new
 * alpha and lead time.
 */
export function varyConfig(base: Config, changes: ConfigInput): Config {
  const { alpha, beta } = base.demand;
  const warmUp = base.warmUp === 2 * (base.leadTime + 1) ? undefined : base.warmUp;
  const open = { ...base, warmUp, demand: { ...base.demand, beta: beta === alpha ? undefined : beta } };
  return resolveConfig(mergeConfig(open, changes));
}

export const episodeLength = (config: Config): number => config.warmUp + config.periods;

/** The in-stock probability at which one more unit of stock breaks even: p / (p + h). */
export function serviceTarget({ holdingCost, penaltyCost }: Config): number {
  if (holdingCost > 0) return penaltyCost / (penaltyCost + holdingCost);
  throw new InputError('With a holding cost of 0 no stock level is high enough. Raise `holdingCost`.');
}
