// The paired comparison that ends both `benchmark` and `train`.
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { assertSize, baselineIndex, distinctNames, evaluate } from '../benchmark/evaluate.js';
import { reportData } from '../benchmark/report-data.js';
import type { Evaluation, LearningCurve } from '../benchmark/result.js';
import { InputError } from '../errors.js';
import { assertWritable, writeAtomically } from '../files/write-file.js';
import { episodeCostsCsv, tracesCsv } from '../report/evaluation-csv.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { commandAgain } from '../report/shell-command.js';
import { validate, wholeIn } from '../validate.js';
import { toNumber } from './flag-values.js';
import { type Contenders, type LineUpFlags, lineUp, namesInLineUp } from './line-up.js';
import { startProgress } from './progress.js';

export interface ComparisonFlags extends LineUpFlags {
  episodes: number;
  seed: number;
  report?: string;
  episodeCosts?: string;
  traces?: string;
  traceEpisodes?: number;
  json?: boolean;
  force?: boolean;
}

export interface Comparison extends Contenders {
  /** From `train`. */
  curve?: LearningCurve;
}

const FILE_FLAGS = ['report', 'episodeCosts', 'traces'] as const;

export function addComparisonFlags(command: Command): Command {
  return command
    .option('--episodes <count>', 'test episodes', toNumber, 10_000)
    .option('--baseline <name>', 'the policy that the others are compared with (default: s2)')
    .option('--no-optimal', 'do not solve for the optimum unless it is listed')
    .option('--json', 'print one JSON document in place of the table')
    .option('--report <file>', 'write an HTML page with the table and plots')
    .option('--episode-costs <file>', "write each episode's cost as CSV")
    .option('--traces <file>', 'write every period of the first episodes as CSV')
    .option('--trace-episodes <count>', 'how many episodes --traces writes (default: 10)', toNumber)
    .option('--force', 'replace files that exist');
}

const tracedEpisodes = ({ traces, traceEpisodes = 10 }: ComparisonFlags): number =>
  traces === undefined ? 0 : traceEpisodes;

function checkFiles(flags: ComparisonFlags): void {
  const flagByPath = new Map<string, string>();
  for (const flag of FILE_FLAGS) {
    const path = flags[flag];
    if (path === undefined) continue;
    assertWritable(path, flags.force ?? false);
    const other = flagByPath.get(resolve(path));
    if (other) throw new InputError(`\`${other}\` and \`${flag}\` both name ${path}. Give each its own file.`);
    flagByPath.set(resolve(path), flag);
  }
}

/**
 * Call before any long work, so that a bad flag or path costs nothing. With `contenders` it also checks that the
 * listed policies can be had, the baseline and the sizes. `agentName` is that of an agent still to be trained.
 */
export function checkComparisonFlags(flags: ComparisonFlags, contenders?: Contenders, agentName?: string): void {
  validate(wholeIn(2, 1e7), flags.episodes, '`episodes`');
  if (flags.traceEpisodes !== undefined) {
    validate(wholeIn(1, 1e7), flags.traceEpisodes, '`traceEpisodes`');
    if (flags.traces === undefined) throw new InputError('`traceEpisodes` needs `traces`: the file to write them to.');
  }
  checkFiles(flags);
  if (!contenders) return;
  const names = distinctNames([...namesInLineUp(contenders, flags), ...(agentName === undefined ? [] : [agentName])]);
  baselineIndex(names, flags.baseline);
  assertSize(contenders.config, names.length, flags.episodes, tracedEpisodes(flags), 'traceEpisodes');
}

/** Episode costs and traces go to their files only. */
const summaryJson = (evaluation: Evaluation): string =>
  JSON.stringify(evaluation, (key, value) => (key === 'episodeCosts' || key === 'trace' ? undefined : value), 2);

export async function compare(comparison: Comparison, flags: ComparisonFlags): Promise<void> {
  const { config, population } = comparison;
  const { policies, references } = lineUp(comparison, flags);
  const { episodes, seed, baseline } = flags;
  const details = { episodeCosts: flags.episodeCosts !== undefined, traces: tracedEpisodes(flags) };
  const progress = startProgress('evaluating', episodes);
  const options = { episodes, seed, baseline, references, population, ...details, onProgress: progress.update };
  const evaluation = await evaluate(config, policies, options).finally(progress.stop);
  console.log(flags.json ? summaryJson(evaluation) : formatEvaluation(evaluation));

  const write = (path: string, content: string | Iterable<string>): void => {
    writeAtomically(path, content);
    console.error(`Wrote ${path}`);
  };
  if (flags.episodeCosts !== undefined) write(flags.episodeCosts, episodeCostsCsv(evaluation));
  if (flags.traces !== undefined) write(flags.traces, tracesCsv(evaluation));
  if (flags.report === undefined) return;
  const data = await reportData(evaluation, [...policies, ...references], comparison);
  const { benchmarkPage } = await import('../report/benchmark/page.js');
  write(flags.report, benchmarkPage(data, commandAgain(process.argv.slice(2))));
}
