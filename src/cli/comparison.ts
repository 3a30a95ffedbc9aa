// The paired comparison that ends both `benchmark` and `train`.
import type { Command } from 'commander';
import { baselineIndex, distinctNames } from '../benchmark/entrants.js';
import { assertSize, playEvaluation } from '../benchmark/evaluate.js';
import { fieldsOf } from '../benchmark/play-episodes.js';
import { reportData } from '../benchmark/report-data.js';
import type { AnyEvaluation, LearningCurve } from '../benchmark/result.js';
import { offersOf } from '../benchmark/yardsticks.js';
import type { AnyPolicy, AnyPolicyLike } from '../env/policy.js';
import type { Problem } from '../env/problem.js';
import { episodeLength, type Setting } from '../env/setting.js';
import type { Population } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import { pickerFor } from '../problems/problem-of.js';
import { episodeCostsCsv, tracesCsv } from '../report/evaluation-csv.js';
import { formatEvaluation } from '../report/evaluation-table.js';
import { commandAgain } from '../report/shell-command.js';
import { validate, wholeIn } from '../validate.js';
import { toNumber } from './flag-values.js';
import { defaultPolicies, LineUp, type LineUpFlags } from './line-up.js';
import { checkFiles, type FileFlags, type OwnFiles, writeOutput } from './output-files.js';
import { startProgress } from './progress.js';
import { briefOf, crewFor, workersOption } from './workers.js';

export interface ComparisonFlags extends LineUpFlags, FileFlags {
  episodes: number;
  seed: number;
  workers?: number;
  traceEpisodes?: number;
  json?: boolean;
}

/** What `train` adds to the comparison. */
export interface Trained {
  agent: AnyPolicy;
  file: string;
  curve?: LearningCurve;
}

/** Even the quickest policies take a second or two for this many periods, which pays for one more thread. */
const PERIODS_FOR_HEAD_START = 1e8;
/** More wait until the memory that a thread needs is known. */
const MOST_HEAD_STARTS = 3;

export function addComparisonFlags(command: Command, problem: Problem): Command {
  const baseline = offersOf(problem).find(({ role }) => role === 'baseline')?.name ?? 'the first';
  return command
    .option('--episodes <count>', 'test episodes', toNumber, 10_000)
    .option('--baseline <name>', `the policy that the others are compared with (default: ${baseline})`)
    .option('--no-optimal', 'do not solve for the optimum unless it is listed')
    .option('--no-references', 'play neither the baseline nor the optimum unless they are listed')
    .addOption(workersOption())
    .option('--json', 'print one JSON document in place of the table')
    .option('--report <file>', 'write an HTML page with the table and plots')
    .option('--episode-costs <file>', "write each episode's cost as CSV")
    .option('--traces <file>', 'write every period of the first episodes as CSV')
    .option('--trace-episodes <count>', 'how many episodes --traces writes (default: 10)', toNumber)
    .option('--force', 'replace files that exist');
}

const tracedEpisodes = ({ traces, traceEpisodes = 10 }: ComparisonFlags): number =>
  traces === undefined ? 0 : traceEpisodes;

/** Episode costs and traces go to their files only. */
const summaryJson = ({ policies, references, ...rest }: AnyEvaluation): string => {
  const brief = ({ episodeCosts, trace, ...result }: AnyEvaluation['policies'][number]): object => result;
  return JSON.stringify({ ...rest, policies: policies.map(brief), references: references?.map(brief) }, null, 2);
};

/**
 * Checks the flags, the paths, the baseline and the sizes, and that the listed policies can be had, so that a mistake
 * costs no long work. What it gives then plays. `learning` is an agent that is still to be trained, with its run's files.
 */
export async function prepareComparison(
  config: Setting,
  population: Population | undefined,
  flags: ComparisonFlags,
  learning?: { name: string } & OwnFiles,
): Promise<(trained?: Trained) => Promise<void>> {
  const { episodes, seed, baseline } = flags;
  validate(wholeIn(2, 1e7), episodes, '`episodes`');
  if (flags.traceEpisodes !== undefined) {
    validate(wholeIn(1, 1e7), flags.traceEpisodes, '`traceEpisodes`');
    if (flags.traces === undefined) throw new InputError('`traceEpisodes` needs `traces`: the file to write them to.');
  }
  checkFiles(flags, learning);
  const picker = pickerFor(config, { population });
  const { problem } = picker;
  const lineUp = await LineUp.of(picker, flags, defaultPolicies(problem, !learning));
  const specs = new Map<AnyPolicyLike, string>();
  const crew = crewFor(flags.workers, problem, specs, () => lineUp.makingMs);
  const untuned = learning ? [] : lineUp.untuned;
  const threads = Math.floor(
    (episodes * episodeLength(config) * (learning ? 0 : lineUp.size)) / PERIODS_FOR_HEAD_START,
  );
  crew.headStart(
    Math.min(MOST_HEAD_STARTS, threads),
    briefOf(problem, untuned, { kind: 'episodes', fields: fieldsOf(config), population }),
  );
  const names = distinctNames([...lineUp.names(), ...(learning ? [learning.name] : [])]);
  baselineIndex(names, baseline);
  assertSize(config, names.length, episodes, tracedEpisodes(flags), 'traceEpisodes');

  return async (trained) => {
    const { policies, references, refusals, ...players } = lineUp.players();
    for (const [policy, spec] of players.specs) specs.set(policy, spec);
    if (trained) {
      policies.push(trained.agent);
      specs.set(trained.agent, trained.file);
    }
    if (policies.length === 0)
      throw new InputError(refusals[0]?.reason ?? 'There is nothing to play. List some `policies`.');
    const notes = refusals.map(({ name, reason }) => `${name} is left out. ${reason.replaceAll('`', '')}`);
    // A table on the same screen ends with them.
    if (flags.json || !process.stdout.isTTY) for (const note of notes) console.error(`note: ${note}`);

    const details = { episodeCosts: flags.episodeCosts !== undefined, traces: tracedEpisodes(flags) };
    const progress = startProgress('evaluating', episodes);
    const options = { episodes, seed, baseline, references, population, ...details, onProgress: progress.update };
    const { evaluation } = await playEvaluation(config, policies, options, crew).finally(progress.stop);
    if (notes.length > 0) evaluation.notes = [...notes, ...(evaluation.notes ?? [])];
    console.log(flags.json ? summaryJson(evaluation) : formatEvaluation(evaluation));

    if (flags.episodeCosts !== undefined) writeOutput(flags.episodeCosts, episodeCostsCsv(evaluation), flags);
    if (flags.traces !== undefined) writeOutput(flags.traces, tracesCsv(evaluation), flags);
    if (flags.report === undefined) return;
    const data = await reportData(evaluation, [...policies, ...references], { population, curve: trained?.curve });
    const { benchmarkPage } = await import('../report/benchmark/page.js');
    writeOutput(flags.report, benchmarkPage(data, commandAgain(process.argv.slice(2))), flags);
  };
}
