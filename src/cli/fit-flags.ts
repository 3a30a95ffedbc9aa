// What `fit` and `backtest` share: a file of histories, how to fit it, and the files they write.
import { type Command, Option } from 'commander';
import type { FitOptions } from '../data/fit/fit-histories.js';
import { usualSeasonLength } from '../data/fit/season-length.js';
import type { History } from '../data/history.js';
import { readHistories } from '../data/read/read-histories.js';
import { InputError } from '../errors.js';
import { commandAgain } from '../report/shell-command.js';
import { EXTRA_DEMAND_FLAGS } from './demand-flags.js';
import { flagFor, withFlags } from './failure.js';
import { toNumber } from './flag-values.js';
import { addHistoryFlags, historyOptions } from './history-flags.js';
import { checkFiles, writeOutput } from './output-files.js';
import { addSettingFlags, type SettingFlags } from './setting-flags.js';

export interface FitFlags extends SettingFlags, Pick<FitOptions, 'fitPeriods' | 'pool' | 'levelOnly'> {
  policies?: string[];
  itemLeadTimes: boolean;
  itemPrices: boolean;
  seasonLength?: number;
  json?: boolean;
  csv?: string;
  report?: string;
  force?: boolean;
}

/** Setting flags that the fit has its own answer to. */
const FITTED = ['mean', 'sd', 'cv', 'beta', 'liftVariance', ...EXTRA_DEMAND_FLAGS] as const;

/** What is taken from a file of histories, beyond its demand. */
export const addItemFlags = (command: Command): Command =>
  command
    .option('--no-item-lead-times', "pass over the file's lead times, and use --lead-time for all items")
    .option('--no-item-prices', "pass over the file's prices")
    .option(
      '--season-length <count>',
      'periods in a seasonal cycle; 1 for none (default: a year, or a week of days)',
      toNumber,
    );

/** `help` rewords setting flags, by their option names. */
export function addFitFlags(command: Command, help: Record<string, string>, { hasReport = true } = {}): Command {
  addItemFlags(command)
    .argument('<file>', 'demand histories: CSV, TSV, xlsx, xls, Parquet or tsf')
    .addOption(
      new Option('--pool <items>', 'which take the alpha of all histories together (default: short)')
        .choices(['short', 'all', 'none'])
        .conflicts('alpha'),
    )
    .option('--level-only', 'fit neither season nor trend')
    .option('--json', 'print one JSON document in place of the table')
    .option('--csv <file>', "write each item's results")
    .option('--force', 'replace files that exist');
  if (hasReport) command.option('--report <file>', 'write an HTML page');
  addHistoryFlags(addSettingFlags(command));
  const reworded: Record<string, string> = {
    alpha: 'one alpha for all items, in place of fitting it',
    leadTime: 'periods from order to arrival, for items without their own (default: 5)',
    ...help,
  };
  for (const option of command.options) option.description = reworded[option.attributeName()] ?? option.description;
  for (const name of FITTED) command.options.find(({ long }) => long === flagFor(name))?.hideHelp();
  return command.hook('preAction', () => checkFlags(command.args[0], command.opts()));
}

export function refuseFitted(flags: object): void {
  const given = FITTED.find((name) => Reflect.get(flags, name) !== undefined);
  if (given) throw new InputError(`\`${given}\` does not apply here: each item's demand is fitted. Leave it out.`);
}

function checkFlags(file: string, flags: FitFlags): void {
  refuseFitted(flags);
  checkFiles(flags, { inputs: [['the histories', file]] });
}

/** Reads the file, and says on standard error what was read. */
export async function readAloud(
  file: string,
  flags: Pick<FitFlags, 'itemLeadTimes' | 'itemPrices' | 'seasonLength'>,
  command: Command,
): Promise<{ items: History[]; lines: string[]; seasonLength: number }> {
  const read = await readHistories(file, historyOptions(flags));
  const lines = read.lines.map((line) => withFlags(line, command));
  console.error(`${lines.join('\n')}\n`);
  const items = read.items.map(({ leadTime, price, ...item }) => ({
    ...item,
    ...(flags.itemLeadTimes && { leadTime }),
    ...(flags.itemPrices && { price }),
  }));
  return { items, lines, seasonLength: flags.seasonLength ?? usualSeasonLength(read.reading.periodLength) };
}

/** `optimal` covers few seasons and trends, and the commands of 0.1.0 that ask for it must go on working. */
export function isLevelOnly({ levelOnly, seasonLength }: FitFlags, specs: readonly string[] = []): boolean {
  if (levelOnly || seasonLength !== undefined) return levelOnly ?? false;
  if (!specs.some((spec) => /^optimal\b(?![./-])/.test(spec))) return false;
  console.error('With optimal among the policies, neither season nor trend is fitted unless --season-length is given.');
  return true;
}

export async function writeOutputs(
  flags: FitFlags,
  make: { csv(): Iterable<string>; report(command: string): Promise<string> },
): Promise<void> {
  if (flags.csv !== undefined) writeOutput(flags.csv, make.csv(), flags);
  if (flags.report !== undefined)
    writeOutput(flags.report, await make.report(commandAgain(process.argv.slice(2))), flags);
}
