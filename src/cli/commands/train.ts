import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, type Command, Option } from 'commander';
import { s1a, s1b, s2 } from '../../agents/baselines/index.js';
import type { Agent } from '../../agents/learned/agent.js';
import { RunFolder } from '../../agents/training/run-folder.js';
import { LEARNERS, type LearnerName } from '../../agents/training/run-plan.js';
import { InputError } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { removeIfEmpty } from '../../files/folder-lock.js';
import type { Config } from '../../problems/inventory/config.js';
import { addComparisonFlags, type ComparisonFlags, checkComparisonFlags, compare } from '../comparison.js';
import { toList, toNumber } from '../flag-values.js';
import { warnOfIgnored } from '../ignored-flags.js';
import { addLearnerFlags, hyperparametersIn } from '../learner-flags.js';
import { policiesFromSpecs } from '../policy-specs.js';
import { addRangeFlags, rangesIn } from '../range-flags.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingFrom } from '../setting-flags.js';
import { exitCodeFor, stoppable } from '../stopping.js';
import { TrainingDisplay } from '../training-display.js';

interface Flags extends SettingFlags, ComparisonFlags {
  out?: string;
  resume?: boolean;
  name?: string;
  backend: string;
  checkpointSeconds?: number;
  workers?: number;
  population?: string;
  policies?: string[];
}

/** Making the folder is what claims its number, so trainings that start together each get their own. */
function freshFolder(learner: string): string {
  for (let number = 1; ; number++) {
    const folder = join('runs', `${learner}-${number}`);
    try {
      mkdirSync('runs', { recursive: true });
      mkdirSync(folder);
      return folder;
    } catch (error) {
      const { code, path } = error as NodeJS.ErrnoException;
      if (code !== 'EEXIST' || path !== folder) throw fileError(error, 'write', folder);
    }
  }
}

async function run(learner: LearnerName, flags: Flags, command: Command): Promise<void> {
  if (flags.out !== undefined) return trainInto(flags.out, learner, flags, command);
  if (flags.resume) throw new InputError('`resume` needs `out`: the folder of the run.');
  const out = freshFolder(learner);
  await trainInto(out, learner, flags, command).finally(() => removeIfEmpty(out, 'runs'));
}

async function trainInto(out: string, learner: LearnerName, flags: Flags, command: Command): Promise<void> {
  const folder = new RunFolder(out);
  const stored = flags.resume ? folder.read()?.plan : undefined;
  if (flags.resume && !stored) console.error(`${out} has no checkpoint, so the run starts from its beginning.`);
  const config = settingFrom(flags, (stored?.config as Config) ?? undefined);
  const seed = stored && command.getOptionValueSource('seed') === 'default' ? stored.seed : flags.seed;
  const population = populationIn(flags.population) ?? stored?.population;
  const rivals = flags.policies ? await policiesFromSpecs(flags.policies) : [s1a, s1b, s2];
  const { resume, force, name = stored?.name, backend, checkpointSeconds } = flags;
  const options = { ...hyperparametersIn(flags, learner), ranges: rangesIn(flags), population, seed, name };
  if (command.opts().validations === 0) warnOfIgnored(command, ['validationEpisodes'], 'with --validations 0');
  if (command.opts().action === 'continuous') warnOfIgnored(command, ['choices'], 'with --action continuous');
  const outputs = folder.files.map((path) => ['`out`', path] as const);
  checkComparisonFlags(flags, { config, policies: rivals, population }, { name: name ?? learner, outputs });

  const display = new TrainingDisplay(learner, out);
  const running = {
    out,
    resume,
    force,
    backend,
    checkpointSeconds,
    workers: flags.workers,
    onProgress: display.update,
  };
  const { trainAgent } = await import('../../agents/training/train-agent.js');
  const [agent, signal] = await stoppable((signal) =>
    trainAgent(learner, config, { ...options, ...running, signal }).finally(display.stop),
  );
  const { steps = 0, seconds = 0, validations = [], validationEpisodes = 0 } = display.latest ?? {};
  const done = `${steps.toLocaleString('en-US')} steps in ${seconds.toFixed(0)} s`;
  if (signal.aborted) {
    console.error(`Stopped after ${done}, and saved. To go on, run train ${learner} with --resume --out ${out}`);
    process.exitCode = exitCodeFor(signal.reason);
    return;
  }
  console.error(`Trained for ${done}. The agent is ${join(out, 'agent.json')}`);
  // With ranges, validation episodes have other settings than the one that is tested.
  const isComparable = validations.length > 0 && !(options.ranges ?? stored?.ranges);
  const curve = isComparable
    ? { name: agent.name, seed, episodes: validationEpisodes, points: [...validations] }
    : undefined;
  await compare({ config, policies: [...rivals, agent as Agent], population, curve }, { ...flags, seed });
}

export function define(command: Command): void {
  command
    .addArgument(new Argument('<learner>').choices(Object.keys(LEARNERS)))
    .option('--out <folder>', 'for agent.json, checkpoint.bin and metrics.jsonl (default: a new folder under runs)')
    .option('--resume', 'go on from the checkpoint in --out; flags left out are those of that run')
    .option('--name <text>', "the agent's name in tables (default: the learner's)")
    .addOption(new Option('--backend <kind>', 'of TensorFlow.js').choices(['auto', 'native', 'wasm']).default('auto'))
    .option('--checkpoint-seconds <number>', 'time between checkpoints (default: 10)', toNumber)
    .option(
      '--workers <count>',
      'threads for es and dcl; the agent is the same for any (default: one a core)',
      toNumber,
    )
    .option('--policies <list>', 'to test the agent against, as for benchmark (default: s1a,s1b,s2)', toList);
  addSettingFlags(addComparisonFlags(command)).addOption(populationOption());
  addLearnerFlags(addRangeFlags(command)).action(run);
}
