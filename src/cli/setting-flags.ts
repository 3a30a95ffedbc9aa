import { type Command, Option } from 'commander';
import { FIT_FORMAT } from '../data/fit/result.js';
import { seedSchema } from '../dgp/seeds.js';
import { type Population, populationSchema } from '../env/setting-picker.js';
import { InputError, show } from '../errors.js';
import { assertFormat } from '../files/format.js';
import { inFile, readJson } from '../files/read-json.js';
import { type Config, type ConfigInput, resolveConfig, varyConfig } from '../problems/inventory/config.js';
import { preset } from '../problems/inventory/presets.js';
import { validate } from '../validate.js';
import { extraDemandFrom, extraDemandOptions } from './demand-flags.js';
import { toNumber, toSeed } from './flag-values.js';

/** What commander makes of the flags below. */
export interface SettingFlags extends Partial<Config['demand']>, Omit<ConfigInput, 'demand'> {
  cv?: number;
  target?: number;
  config?: string;
  preset?: string;
  seed: number;
}

/** The flags below that say nothing of demand. */
export const STOCK_FLAGS = [
  'leadTime',
  'holdingCost',
  'penaltyCost',
  'target',
  'fixedCost',
  'lostSales',
  'maxOrder',
  'warmUp',
  'episodeEnd',
  'startingStock',
];

/** The flags that all commands share. `periodsHelp` is for a command in which --periods means something narrower. */
export function addSettingFlags(
  command: Command,
  periodsHelp = 'scored periods in an episode (default: 100)',
): Command {
  const number = (flags: string, help: string): Option => new Option(flags, help).argParser(toNumber);
  const options = [
    number('--mean <number>', "the first period's mean demand (default: 0.5)"),
    number('--sd <number>', "the first period's standard deviation (default: 2)"),
    number('--cv <number>', 'sd / mean, in place of --sd').conflicts('sd'),
    number('--alpha <number>', 'how fast demand drifts; 0 for independent periods (default: 0.1)'),
    number('--beta <number>', 'how fast its variance drifts (default: alpha)'),
    new Option('--lift-variance', 'with another beta, raise an infeasible variance in place of failing'),
    ...extraDemandOptions(),
    number('--lead-time <periods>', 'periods from order to arrival (default: 5)'),
    number('--holding-cost <number>', 'per unit on hand and period (default: 1)'),
    number('--penalty-cost <number>', 'per unit on backorder and period, or per unit lost (default: 9)'),
    number('--target <probability>', 'p / (p + h), in place of --penalty-cost').conflicts('penaltyCost'),
    number('--fixed-cost <number>', 'per order placed (default: 0)'),
    new Option('--lost-sales', 'unmet demand disappears'),
    number('--max-order <units>', 'the largest order allowed'),
    number('--periods <count>', periodsHelp),
    number('--warm-up <periods>', 'unscored periods before those (default: 2 × (lead time + 1))'),
    new Option('--episode-end <kind>', 'terminate, or truncate for an ongoing problem (default: terminate)'),
    number('--starting-stock <units>', 'net stock at the start (default: 0)'),
    new Option('--preset <name>', 'start from a named setting; see the presets command'),
    new Option('--config <file>', 'read the setting from JSON; flags override it'),
    new Option('--seed <number>', 'seed for all randomness; text is hashed to a number').argParser(toSeed).default(0),
  ];
  for (const option of options) command.addOption(option.helpGroup('Setting:'));
  return command;
}

function configInFile(path: string, base: Config): Config {
  const content = readJson(path, 'config file');
  return inFile(path, () => {
    const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
    if (!isObject(content))
      throw new InputError(`A config is an object such as { "leadTime": 5 }, not ${show(content)}.`);
    const fields = content as ConfigInput;
    // Merging would hide a demand that is not an object.
    return fields.demand === undefined || isObject(fields.demand) ? varyConfig(base, fields) : resolveConfig(fields);
  });
}

function penaltyFor(target: number, holdingCost: number): number {
  if (!(target > 0 && target < 1)) {
    throw new InputError(`\`target\` must be above 0 and below 1, not ${target}. For 95%, give 0.95.`);
  }
  if (holdingCost === 0)
    throw new InputError('With a holding cost of 0, `target` fixes no penalty. Give `penaltyCost`.');
  // Rounding makes 0.9 give 9, not 9.000000000000002.
  return Number(((holdingCost * target) / (1 - target)).toPrecision(12));
}

/** The preset or `base`, under the config file, under the flags. */
export function settingFrom(flags: SettingFlags, base: Config = resolveConfig()): Config {
  validate(seedSchema, flags.seed, '`seed`');
  let config = flags.preset === undefined ? base : preset(flags.preset);
  if (flags.config !== undefined) config = configInFile(flags.config, config);
  const { mean, cv, alpha, beta, liftVariance, target, holdingCost } = flags;
  if (cv !== undefined && cv < 0) throw new InputError(`\`cv\` must be 0 or more, not ${cv}.`);
  const sd = cv === undefined ? flags.sd : cv * Math.abs(mean ?? config.demand.mean);
  const penaltyCost = target === undefined ? flags.penaltyCost : penaltyFor(target, holdingCost ?? config.holdingCost);
  const { leadTime, fixedCost, lostSales, maxOrder, periods, warmUp, episodeEnd, startingStock } = flags;
  const stock = { leadTime, holdingCost, penaltyCost, fixedCost, lostSales, maxOrder, startingStock };
  return varyConfig(config, {
    demand: { mean, sd, alpha, beta, liftVariance, ...extraDemandFrom(flags) },
    ...stock,
    periods,
    warmUp,
    episodeEnd,
  });
}

export const populationOption = (): Option =>
  new Option('--population <file>', 'draw each episode from the items in this output of fit --json')
    .conflicts(['mean', 'sd', 'cv', 'alpha'])
    .helpGroup('Setting:');

export function populationIn(path: string | undefined): Population | undefined {
  if (path === undefined) return undefined;
  const content = readJson(path, 'population file');
  // A list of items written by hand names no format.
  if ((content as { format?: unknown } | null)?.format !== undefined) assertFormat(content, FIT_FORMAT, path);
  return inFile(path, () => validate(populationSchema, content, 'the population'));
}
