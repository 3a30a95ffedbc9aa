// `train --histories`: the agent learns from windows of a file, and is then backtested on the periods that are left.
import type { Command } from 'commander';
import type { Agent } from '../agents/learned/agent.js';
import type { RunPlan } from '../agents/training/run-folder.js';
import { calendarLength } from '../data/fit/item-history.js';
import type { WindowOptions } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { ComparisonFlags } from './comparison.js';
import { addItemFlags, type FitFlags, readAloud, refuseFitted } from './fit-flags.js';
import { toNumber } from './flag-values.js';
import { addHistoryFlags } from './history-flags.js';
import { warnOfIgnored } from './ignored-flags.js';
import { withProgress } from './learning-flags.js';
import { checkFiles, type OwnFiles, writeOutput } from './output-files.js';
import { policiesFromSpecs } from './policy-specs.js';

export interface HistoriesFlags
  extends ComparisonFlags,
    Pick<FitFlags, 'itemLeadTimes' | 'itemPrices' | 'seasonLength' | 'fitPeriods'> {
  histories?: string;
  windowPeriods?: number;
}

/** The flags about the file are many, so they are there only once it is named. */
export function addHistoriesFlags(command: Command, words: readonly string[], stored?: RunPlan): void {
  command.option('--histories <file>', "learn from windows of this file's real demand; with it, help lists more flags");
  if (!stored?.histories && !words.some((word) => /^--histories($|=)/.test(word))) return;
  command
    .option(
      '--fit-periods <count>',
      "the file's first periods, to learn from; the rest test it (default: all)",
      toNumber,
    )
    .option(
      '--window-periods <count>',
      'the periods that a window scores, after its lead time (default: 12, or 36 where orders have a cost)',
      toNumber,
    );
  addHistoryFlags(addItemFlags(command));
}

interface Prepared {
  windows: Partial<WindowOptions>;
  test(trained: { agent: unknown; file: string; curve: unknown }): Promise<void>;
}

/** Checks the flags and reads the file, before any training. A resumed run has its histories in its checkpoint. */
export async function prepareHistories(
  config: Config,
  flags: HistoriesFlags,
  { command, stored, outputs }: { command: Command; stored?: RunPlan } & OwnFiles,
): Promise<Prepared> {
  const { histories: file, seed, baseline } = flags;
  refuseFitted(flags);
  const unfit = (['episodeCosts', 'traces'] as const).find((name) => flags[name] !== undefined);
  if (unfit) throw new InputError(`\`${unfit}\` is for simulated episodes. For each item's costs, run backtest.`);
  warnOfIgnored(command, ['episodes', 'periods', 'warmUp'], 'with --histories');
  checkFiles(flags, { inputs: file === undefined ? [] : [['`histories`', file]], outputs });
  const rivals = await policiesFromSpecs(flags.policies ?? ['s2', 'tuned']);
  const read = file === undefined ? undefined : await readAloud(file, flags, command);
  const histories = read?.items ?? stored?.histories ?? [];
  const { fitPeriods = stored?.fitPeriods, windowPeriods } = flags;
  const seasonLength = flags.seasonLength ?? stored?.seasonLength ?? read?.seasonLength;
  const isTested = fitPeriods !== undefined && fitPeriods < calendarLength(histories);
  if (!isTested)
    warnOfIgnored(command, ['policies', 'baseline', 'json', 'report'], 'when no periods are left to test on');

  async function test({ agent }: { agent: unknown }): Promise<void> {
    if (!isTested) {
      console.error('It learnt from all periods, so none are left to test it on. To keep some, give --fit-periods.');
      return;
    }
    const { backtest } = await import('../benchmark/backtest/backtest.js');
    const { formatBacktest } = await import('../report/backtest-table.js');
    const open = { ...config, periods: undefined, warmUp: undefined };
    const options = { fitPeriods, seasonLength, seed, baseline };
    const result = await withProgress('replaying', histories.length, (stages) =>
      backtest(open, [...rivals, agent as Agent], histories, { ...options, ...stages }),
    );
    console.log(flags.json ? JSON.stringify(result, null, 2) : formatBacktest(result));
    if (flags.report === undefined) return;
    const { backtestPage } = await import('../report/backtest-page.js');
    const { commandAgain } = await import('../report/shell-command.js');
    writeOutput(
      flags.report,
      await backtestPage(result, read?.lines ?? [], commandAgain(process.argv.slice(2))),
      flags,
    );
  }
  return { windows: { histories: read?.items, fitPeriods, seasonLength, windowPeriods }, test };
}
