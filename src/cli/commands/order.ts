import type { Command } from 'commander';
import { nextOrders } from '../../benchmark/backtest/next-orders.js';
import { InputError } from '../../errors.js';
import { csvPieces } from '../../report/csv.js';
import { addFitFlags, type FitFlags, isLevelOnly, readAloud } from '../fit-flags.js';
import { toList } from '../flag-values.js';
import { addStockFlags } from '../history-flags.js';
import { addLearningFlags, type LearningFlags, stockAloud, withProgress } from '../learning-flags.js';
import { writeOutput } from '../output-files.js';
import { POLICY_HELP, policiesFromSpecs } from '../policy-specs.js';
import { settingFrom } from '../setting-flags.js';

interface Flags extends FitFlags, LearningFlags {
  policy?: string[];
  stock?: string;
}

const FIELDS = ['id', 'order', 'leadTime', 'inventoryPosition'] as const;

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  if (flags.stock === undefined)
    throw new InputError(
      'An order depends on what each item has on hand and on its way. Give a file of that as `stock`.',
    );
  const specs = flags.policy ?? flags.policies ?? ['learned'];
  if (specs.length !== 1)
    throw new InputError(`Orders come from one \`policy\`, not ${specs.length}. To compare several, run backtest.`);
  const config = settingFrom(flags);
  const [policy] = await policiesFromSpecs(specs);
  const { items, seasonLength } = await readAloud(file, flags, command);
  const stock = await stockAloud(flags, items, command);
  const { pool, alpha, seed, steps } = flags;
  const levelOnly = isLevelOnly(flags, specs);
  const orders = await withProgress('ordering', items.length, (stages) =>
    nextOrders(config, policy, items, stock?.items ?? [], {
      pool,
      alpha,
      seasonLength,
      levelOnly,
      seed,
      steps,
      ...stages,
    }),
  );
  const csv = (): Iterable<string> =>
    csvPieces(
      FIELDS,
      orders.map((order) => FIELDS.map((field) => order[field])),
    );
  if (flags.csv !== undefined) writeOutput(flags.csv, csv(), flags);
  if (flags.json) console.log(JSON.stringify(orders, null, 2));
  else if (flags.csv === undefined) for (const piece of csv()) process.stdout.write(piece);
}

export function define(command: Command): void {
  command
    .option('--policy <policy>', `one of learned, ${POLICY_HELP} (default: learned)`, toList)
    .addOption(command.createOption('--policies <policy>').argParser(toList).conflicts('policy').hideHelp());
  const help = {
    periods: 'the periods left to plan for, after the warm-up (default: 100)',
    seed: 'seed for the training of learned and tuned',
    json: 'print one JSON document in place of the CSV',
    csv: 'write the orders there, and not to standard output',
  };
  addFitFlags(addStockFlags(addLearningFlags(command)), help, { hasReport: false }).action(run);
}
