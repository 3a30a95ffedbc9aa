// The paired comparison that ends both `benchmark` and `train`.
import type { Command } from 'commander';
import { baselineIndex, distinctNames } from '../benchmark/entrants.js';
import { assertSize, evaluate } from '../benchmark/evaluate.js';
import { reportData } from '../benchmark/report-data.js';
import type { Evaluation, LearningCurve } from '../benchmark/result.js';
import { InputError } from '../errors.js';
import { episodeCostsCsv, tracesCsv } from '../report/evaluation-csv.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { commandAgain } from '../report/shell-command.js';
import { validate, wholeIn } from '../validate.js';
import { toNumber } from './flag-values.js';
import { type Contenders, type LineUpFlags, lineUp, namesInLineUp } from './line-up.js';
import { checkFiles, type FileFlags, type OwnFiles, writeOutput } from './output-files.js';
import { startProgress } from './progress.js';

export interface ComparisonFlags extends LineUpFlags, FileFlags {
  episodes: number;
  seed: number;
  traceEpisodes?: number;
  json?: boolean;
}

export interface Comparison extends Contenders {
  /** From `train`. */
  curve?: LearningCurve;
}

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

/**
 * Call before any long work, so that a bad flag or path costs nothing. It also checks that the listed policies can be
 * had, the baseline and the sizes. `agent` is one that is still to be trained, with the files of its run.
 */
export function checkComparisonFlags(
  flags: ComparisonFlags,
  contenders: Contenders,
  agent?: { name: string } & OwnFiles,
): void {
  validate(wholeIn(2, 1e7), flags.episodes, '`episodes`');
  if (flags.traceEpisodes !== undefined) {
    validate(wholeIn(1, 1e7), flags.traceEpisodes, '`traceEpisodes`');
    if (flags.traces === undefined) throw new InputError('`traceEpisodes` needs `traces`: the file to write them to.');
  }
  checkFiles(flags, agent);
  const names = distinctNames([...namesInLineUp(contenders, flags), ...(agent ? [agent.name] : [])]);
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

  if (flags.episodeCosts !== undefined) writeOutput(flags.episodeCosts, episodeCostsCsv(evaluation), flags);
  if (flags.traces !== undefined) writeOutput(flags.traces, tracesCsv(evaluation), flags);
  if (flags.report === undefined) return;
  const data = await reportData(evaluation, [...policies, ...references], comparison);
  const { benchmarkPage } = await import('../report/benchmark/page.js');
  writeOutput(flags.report, benchmarkPage(data, commandAgain(process.argv.slice(2))), flags);
}
