import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { earlierIds } from '../../benchmark/sweep/earlier-results.js';
import { hasResult, jobFolder, readResult } from '../../benchmark/sweep/job-result.js';
import { type Job, shardOf } from '../../benchmark/sweep/jobs.js';
import type { Sweep } from '../../benchmark/sweep/spec.js';
import { summariseSweep } from '../../benchmark/sweep/summary.js';
import { InputError } from '../../errors.js';
import type { NamedFile } from '../../files/distinct-files.js';
import { whileLocked } from '../../files/folder-lock.js';
import { assertWritable, writeAtomically } from '../../files/write-file.js';
import { commandAgain } from '../../report/shell-command.js';
import { formatSweep, sweepCsv } from '../../report/sweep-table.js';
import { validate, wholeIn } from '../../validate.js';
import { toNumber } from '../flag-values.js';
import { warnOfIgnored } from '../ignored-flags.js';
import { checkFiles, writeOutput } from '../output-files.js';
import { readSweep } from '../sweep/read-sweep.js';
import { runJobs } from '../sweep/run-jobs.js';
import { submitToSlurm } from '../sweep/slurm.js';

interface Flags {
  out: string;
  workers?: number;
  shard?: [index: number, count: number];
  slurm?: number | true;
  sbatch?: string[];
  collect?: boolean;
  json?: boolean;
  report?: string;
  force?: boolean;
}

/** Slurm's default MaxArraySize allows no more. */
const MOST_SHARDS = 1000;

function toShard(text: string): Flags['shard'] {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return [index, count];
  throw new InvalidArgumentError('Give i/n with i from 1 to n, such as 1/4.');
}

const filesOf = ({ out }: Flags): string[] => [join(out, 'results.csv'), join(out, 'report.html')];

async function present(sweep: Sweep, jobs: readonly Job[], flags: Flags): Promise<void> {
  const summary = summariseSweep(sweep, jobs, (job) => {
    const folder = jobFolder(flags.out, job);
    return hasResult(folder) ? readResult(folder) : undefined;
  });
  console.log(flags.json ? JSON.stringify(summary, null, 2) : formatSweep(summary));
  const { sweepPage } = await import('../../report/sweep-page.js');
  const [csvFile, pageFile] = filesOf(flags);
  const page = sweepPage(summary, commandAgain(process.argv.slice(2)));
  writeAtomically(csvFile, sweepCsv(summary));
  writeAtomically(pageFile, page);
  console.error(`Wrote ${csvFile} and ${pageFile}`);
  if (flags.report !== undefined) writeOutput(flags.report, page, flags);
}

function checkSweepFiles(spec: string, policies: string[], flags: Flags): void {
  const { out, shard, force = false } = flags;
  const outputs = [...filesOf(flags), join(out, 'jobs'), join(out, 'slurm')].map((path): NamedFile => ['`out`', path]);
  checkFiles({ ...flags, policies }, { inputs: [['the spec', spec]], outputs });
  // In a sweep's own folder, the table and the page are made again from the results on every run.
  if (!shard) for (const path of filesOf(flags)) assertWritable(path, force || existsSync(join(out, 'jobs')));
}

/** A sweep that an earlier release ran can be collected as it was, until this release starts a job of it. */
function withEarlierResults(jobs: Job[], { out, collect }: Flags): Job[] {
  if (jobs.some((job) => existsSync(jobFolder(out, job)))) return jobs;
  const ids = earlierIds(out, jobs);
  const count = ids.filter(Boolean).length;
  const fate = collect ? 'They are shown as they were' : 'They stay under jobs/, and their jobs run again';
  if (count > 0) console.error(`note: ${count} results in ${out} are from an earlier release. ${fate}.`);
  return collect ? jobs.map((job, index) => ({ ...job, id: ids[index] ?? job.id })) : jobs;
}

async function run(spec: string, flags: Flags, command: Command): Promise<void> {
  const { out, shard, slurm, collect } = flags;
  validate(wholeIn(1, 1024).optional(), flags.workers, '`workers`');
  if (typeof slurm === 'number') validate(wholeIn(1, MOST_SHARDS), slurm, '`slurm`');
  if (flags.sbatch && slurm === undefined)
    throw new InputError(
      '`sbatch` needs `slurm`, without which the jobs would run here. Add it, or leave `sbatch` out.',
    );
  if (collect) warnOfIgnored(command, ['workers'], 'with --collect');
  const { sweep, jobs, files } = await readSweep(spec);
  checkSweepFiles(spec, files, flags);
  const work = (): Promise<void> => carryOut(spec, sweep, shard ? jobs : withEarlierResults(jobs, flags), flags);
  // Shards share the folder, and a table may be collected while jobs run. Each job has a lock of its own.
  await (shard || collect ? work() : whileLocked(out, 'sweep', work));
}

async function carryOut(spec: string, sweep: Sweep, jobs: readonly Job[], flags: Flags): Promise<void> {
  const { out, shard, slurm, workers } = flags;
  const mine = shardOf(jobs, ...(shard ?? []));
  const due = mine.filter((job) => !hasResult(jobFolder(out, job)));
  console.error(`${mine.length - due.length} of ${mine.length} jobs${shard ? ' in this shard' : ''} are done.`);
  if (slurm !== undefined && due.length > 0) {
    const shards = Math.min(mine.length, slurm === true ? MOST_SHARDS : slurm);
    const id = submitToSlurm({ spec, out, shards, workers: workers ?? 1, extra: flags.sbatch ?? [] });
    console.error(
      `Submitted ${shards} shards as job array ${id}. For the table, run with --collect in place of --slurm.`,
    );
    console.log(flags.json ? JSON.stringify({ slurmJob: id, shards }) : id);
    return;
  }
  const failed = flags.collect ? 0 : await runJobs(due, out, workers ?? availableParallelism());
  if (!shard) await present(sweep, jobs, flags);
  else if (flags.json) console.log(JSON.stringify({ jobs: mine.length, failed }));
  if (failed === 0) return;
  console.error(`error: ${failed} of ${mine.length} jobs failed. Running again tries only those.`);
  process.exitCode = 1;
}

export function define(command: Command): void {
  const gather = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  command
    .argument('<spec>', 'a JSON file such as { "settings": ["default"], "learners": ["ppo"], "seeds": [0, 1, 2] }')
    .requiredOption('--out <folder>', 'for the jobs, results.csv and report.html; jobs already there are kept')
    .option('--workers <count>', 'jobs at a time (default: one a core; on Slurm, one a shard)', toNumber)
    .addOption(
      new Option('--shard <i/n>', 'run only part i of n, from 1, and make no table')
        .argParser(toShard)
        .conflicts(['slurm', 'collect', 'report']),
    )
    .addOption(
      new Option('--slurm [shards]', 'submit the shards as a job array (default: one a job, up to 1000)')
        .argParser(toNumber)
        .conflicts(['collect', 'report']),
    )
    .option('--sbatch <argument>', 'passed on to sbatch, such as --sbatch=--time=1:00:00; may be repeated', gather)
    .option('--collect', 'run nothing, and make the table from the results so far')
    .option('--json', 'print one JSON document in place of the table')
    .option('--report <file>', 'write the HTML page here too')
    .option('--force', 'replace a report that exists; results of jobs are never replaced')
    .action(run);
}
