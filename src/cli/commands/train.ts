import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { Argument, type Command, Option } from 'commander';
import { s1a, s1b, s2 } from '../../agents/baselines/index.js';
import type { Agent } from '../../agents/learned/agent.js';
import { RunFolder } from '../../agents/training/run-folder.js';
import { LEARNERS, type LearnerName } from '../../agents/training/run-plan.js';
import { InputError } from '../../errors.js';
import { addComparisonFlags, type ComparisonFlags, checkComparisonFlags, compare } from '../comparison.js';
import { toList, toNumber } from '../flag-values.js';
import { addLearnerFlags, hyperparametersIn } from '../learner-flags.js';
import { policiesFromSpecs } from '../policy-specs.js';
import { addRangeFlags, rangesIn } from '../range-flags.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingFrom } from '../setting-flags.js';
import { TrainingDisplay } from '../training-display.js';

interface Flags extends SettingFlags, ComparisonFlags {
  out?: string;
  resume?: boolean;
  name?: string;
  backend: string;
  checkpointSeconds?: number;
  population?: string;
  policies?: string[];
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function freshFolder(learner: string): string {
  let number = 1;
  while (existsSync(join('runs', `${learner}-${number}`))) number++;
  return join('runs', `${learner}-${number}`);
}

/** While `work` runs, Ctrl-C and SIGTERM abort its signal, with their name as the reason, and do not end the process. */
async function stoppable<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<[Value, AbortSignal]> {
  const controller = new AbortController();
  const stop = (name: string): void => controller.abort(name);
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return [await work(controller.signal), controller.signal];
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

async function run(learner: LearnerName, flags: Flags, command: Command): Promise<void> {
  if (flags.resume && flags.out === undefined) throw new InputError('`resume` needs `out`: the folder of the run.');
  const out = flags.out ?? freshFolder(learner);
  const stored = flags.resume ? new RunFolder(out).read()?.plan : undefined;
  if (flags.resume && !stored) console.error(`${out} has no checkpoint, so the run starts from its beginning.`);
  const config = settingFrom(flags, stored?.config ?? undefined);
  const seed = stored && command.getOptionValueSource('seed') === 'default' ? stored.seed : flags.seed;
  const population = populationIn(flags.population) ?? stored?.population;
  const rivals = flags.policies ? await policiesFromSpecs(flags.policies) : [s1a, s1b, s2];
  const { resume, force, name = stored?.name, backend, checkpointSeconds } = flags;
  const options = { ...hyperparametersIn(flags, learner), ranges: rangesIn(flags), population, seed, name };
  checkComparisonFlags(flags, { config, policies: rivals, population }, name ?? learner);

  const display = new TrainingDisplay(learner, out);
  const running = { out, resume, force, backend, checkpointSeconds, onProgress: display.update };
  const { trainAgent } = await import('../../agents/training/train-agent.js');
  const [agent, signal] = await stoppable((signal) =>
    trainAgent(learner, config, { ...options, ...running, signal }).finally(display.stop),
  );
  const { steps = 0, seconds = 0, validations = [], validationEpisodes = 0 } = display.latest ?? {};
  const done = `${steps.toLocaleString('en-US')} steps in ${seconds.toFixed(0)} s`;
  if (signal.aborted) {
    console.error(`Stopped after ${done}, and saved. To go on, run train ${learner} with --resume --out ${out}`);
    process.exitCode = 128 + constants.signals[signal.reason as (typeof STOP_SIGNALS)[number]];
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
    .option('--policies <list>', 'to test the agent against, as for benchmark (default: s1a,s1b,s2)', toList);
  addSettingFlags(addComparisonFlags(command)).addOption(populationOption());
  addLearnerFlags(addRangeFlags(command)).action(run);
}
