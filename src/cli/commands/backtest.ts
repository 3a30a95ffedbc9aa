import type { Command } from 'commander';
import { s2 } from '../../agents/baselines/index.js';
import { backtestWith } from '../../benchmark/backtest/backtest.js';
import type { ConfigInput } from '../../problems/inventory/config.js';
import { inventory } from '../../problems/inventory/index.js';
import { backtestCsv, formatBacktest } from '../../report/backtest-table.js';
import { configFile } from '../config-file.js';
import { addFitFlags, type FitFlags, isLevelOnly, readAloud, writeOutputs } from '../fit-flags.js';
import { toList, toNumber } from '../flag-values.js';
import { addStockFlags } from '../history-flags.js';
import { addLearningFlags, type LearningFlags, stockAloud, withProgress } from '../learning-flags.js';
import { POLICY_HELP, policiesFromSpecs } from '../policy-specs.js';
import { settingFrom } from '../setting-flags.js';
import { crewFor, workersOption } from '../workers.js';

interface Flags extends FitFlags, LearningFlags {
  baseline: string;
  workers?: number;
}

/** The histories decide an episode's length, unless a flag or the config file speaks of it. */
function openSetting(flags: Flags): ConfigInput {
  const setting = settingFrom(flags);
  const inFile = flags.config === undefined ? {} : configFile(flags.config);
  return { ...setting, periods: flags.periods ?? inFile.periods, warmUp: flags.warmUp ?? inFile.warmUp };
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  const config = openSetting(flags);
  const specs = flags.policies ?? ['s1a', 's1b', 's2'];
  const policies = await policiesFromSpecs(specs);
  const crew = crewFor(
    flags.workers,
    inventory,
    new Map([[s2, 's2'], ...policies.map((policy, at) => [policy, specs[at]] as const)]),
  );
  const { items, lines, seasonLength } = await readAloud(file, flags, command);
  const stock = await stockAloud(flags, items, command);
  lines.push(...(stock?.lines ?? []));
  const { fitPeriods, pool, alpha, baseline, seed, steps } = flags;
  const levelOnly = isLevelOnly(flags, specs);
  const references = policies.includes(s2) ? [] : [s2];
  const options = {
    fitPeriods,
    pool,
    alpha,
    seasonLength,
    levelOnly,
    baseline,
    seed,
    steps,
    references,
    stock: stock?.items,
  };
  const result = await withProgress('replaying', items.length, (stages) =>
    backtestWith(crew, config, policies, items, { ...options, ...stages }),
  );
  console.log(flags.json ? JSON.stringify(result, null, 2) : formatBacktest(result));
  await writeOutputs(flags, {
    csv: () => backtestCsv(result),
    report: async (again) => (await import('../../report/backtest-page.js')).backtestPage(result, lines, again),
  });
}

export function define(command: Command): void {
  command
    .addOption(workersOption())
    .option('--policies <list>', `any of learned, ${POLICY_HELP} (default: s1a,s1b,s2)`, toList)
    .option('--baseline <policy>', 'the policy that the others are compared with', 's2')
    .option('--fit-periods <count>', "the file's first periods, which are fitted (default: half)", toNumber);
  addFitFlags(addStockFlags(addLearningFlags(command)), {
    periods: 'the most periods to score (default: all that are left)',
    warmUp:
      'replayed periods that are not scored (default: the lead time; with lost sales and no --stock, 2 × (lead time + 1))',
    seed: "seed for the training of learned and tuned, and the calibration's modelled demand",
  }).action(run);
}
