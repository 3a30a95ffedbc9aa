import { join } from 'node:path';
import type { Command } from 'commander';
import { type ExperimentOptions, resolveExperiment, runExperiment } from '../../benchmark/paper/experiment.js';
import { findings } from '../../benchmark/paper/findings.js';
import { whileLocked } from '../../files/folder-lock.js';
import { assertWritable, writeAtomically } from '../../files/write-file.js';
import { FIGURES } from '../../report/paper/figures.js';
import { paperPage } from '../../report/paper/page.js';
import { formatExperiment, resultsCsv } from '../../report/paper/results.js';
import { commandAgain } from '../../report/shell-command.js';
import { toNumber, toSeed } from '../flag-values.js';
import { checkFiles } from '../output-files.js';
import { startProgress } from '../progress.js';

interface Flags extends Partial<ExperimentOptions> {
  out: string;
  json?: boolean;
  force?: boolean;
}

async function reproduce({ out, json, force = false, ...given }: Flags): Promise<void> {
  const options = resolveExperiment(given);
  const files = ['results.csv', 'report.html', ...FIGURES.map(({ file }) => file)].map((file) => join(out, file));
  checkFiles({}, { outputs: files.map((path) => ['`out`', path]) });
  for (const file of files) assertWritable(file, force);

  const progress = startProgress('reproducing', 1);
  const experiment = await runExperiment(options, progress.update).finally(progress.stop);
  const { demand: _, ...results } = experiment;
  const summary = { ...results, findings: findings(experiment.settings) };
  console.log(json ? JSON.stringify(summary, null, 2) : formatExperiment(experiment));

  const [csvFile, pageFile, ...figureFiles] = files;
  writeAtomically(csvFile, resultsCsv(experiment));
  const charts = FIGURES.map(({ draw }) => draw(experiment));
  for (const [index, file] of figureFiles.entries()) writeAtomically(file, charts[index].source);
  writeAtomically(pageFile, paperPage(experiment, charts, commandAgain(process.argv.slice(2))));
  console.error(`Wrote ${csvFile}, ${pageFile} and ${charts.length} figures.`);
}

export function define(command: Command): void {
  command
    .option('--out <folder>', 'where results.csv, report.html and the figures go', 'runs/paper')
    .option('--reading <kind>', `the paper's "4.0": cv for sd = 4 × mean, or sd for sd = 4 (default: cv)`)
    .option('--optimal', 'add the optimal policy at p = 9')
    .option('--episodes <count>', 'episodes in each setting (default: 10000)', toNumber)
    .option('--seed <number>', 'seed for all randomness; text is hashed to a number (default: 0)', toSeed)
    .option('--workers <count>', 'threads; the result does not depend on it (default: one a core, up to 8)', toNumber)
    .option('--json', 'print one JSON document in place of the table')
    .option('--force', 'replace files that exist')
    .action((flags: Flags) => whileLocked(flags.out, 'reproduction', () => reproduce(flags)));
}
