import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, type Command, Option } from 'commander';
import { RunFolder, type RunPlan } from '../../agents/training/run-folder.js';
import { LEARNERS, type LearnerName } from '../../agents/training/run-plan.js';
import type { AnyPolicy } from '../../env/policy.js';
import type { Problem } from '../../env/problem.js';
import { InputError } from '../../errors.js';
import { fileError } from '../../files/file-error.js';
import { removeIfEmpty } from '../../files/folder-lock.js';
import type { Config } from '../../problems/inventory/config.js';
import { type Claim, chosenProblem, earlyFlags, problemOption } from '../chosen-problem.js';
import { addComparisonFlags, prepareComparison } from '../comparison.js';
import { withFieldNames } from '../field-flags.js';
import { toList, toNumber } from '../flag-values.js';
import { warnOfIgnored } from '../ignored-flags.js';
import { addLearnerFlags, hyperparametersIn, learnerIn } from '../learner-flags.js';
import { defaultPolicies } from '../line-up.js';
import { addRangeFlags, rangesIn } from '../range-flags.js';
import { addSettingFlags, populationIn, populationOption, type SettingFlags, settingOf } from '../setting-flags.js';
import { exitCodeFor, stoppable } from '../stopping.js';
import { arrangeHelp } from '../train-help.js';
import { addHistoriesFlags, type HistoriesFlags, prepareHistories } from '../train-histories.js';
import { TrainingDisplay } from '../training-display.js';

interface Flags extends SettingFlags, HistoriesFlags {
  out?: string;
  resume?: boolean;
  name?: string;
  backend: string;
  checkpointSeconds?: number;
}

interface Request {
  learner: LearnerName;
  problem: Problem;
  /** Of the run that is resumed. */
  stored?: RunPlan;
  command: Command;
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

async function run(request: Request, flags: Flags): Promise<void> {
  if (flags.out !== undefined) return trainInto(flags.out, request, flags);
  if (flags.resume) throw new InputError('`resume` needs `out`: the folder of the run.');
  const out = freshFolder(request.learner);
  await trainInto(out, request, flags).finally(() => removeIfEmpty(out, 'runs'));
}

async function trainInto(out: string, { learner, problem, stored, command }: Request, flags: Flags): Promise<void> {
  const folder = new RunFolder(out);
  if (flags.resume && !stored) console.error(`${out} has no checkpoint, so the run starts from its beginning.`);
  const config = withFieldNames(command, () => settingOf(problem, flags, stored?.config ?? {}));
  const seed = stored && command.getOptionValueSource('seed') === 'default' ? stored.seed : flags.seed;
  const population = populationIn(flags.population) ?? stored?.population;
  const { resume, force, name = stored?.name, backend, checkpointSeconds, workers } = flags;
  const options = { ...hyperparametersIn(flags, learner), ranges: rangesIn(flags), population, seed, name };
  if (command.opts().validations === 0) warnOfIgnored(command, ['validationEpisodes'], 'with --validations 0');
  if (command.opts().action === 'continuous') warnOfIgnored(command, ['choices'], 'with --action continuous');
  const outputs = folder.files.map((path) => ['`out`', path] as const);
  const real =
    flags.histories !== undefined || stored?.histories
      ? await prepareHistories(config as Config, { ...flags, seed }, { command, stored, outputs })
      : undefined;
  const compare =
    real?.test ?? (await prepareComparison(config, population, { ...flags, seed }, { name: name ?? learner, outputs }));

  const display = new TrainingDisplay(learner, out);
  const running = { out, resume, force, backend, checkpointSeconds, workers, onProgress: display.update };
  const { trainAgent } = await import('../../agents/training/train-agent.js');
  const [agent, signal] = await stoppable((signal) =>
    trainAgent(learner, config, { ...options, ...real?.windows, ...running, signal }).finally(display.stop),
  );
  const { steps = 0, seconds = 0, validations = [], validationEpisodes = 0 } = display.latest ?? {};
  const done = `${steps.toLocaleString('en-US')} steps in ${seconds.toFixed(0)} s`;
  if (signal.aborted) {
    const again = `--resume --out ${out}${flags.problem === undefined ? '' : ` --problem ${flags.problem}`}`;
    console.error(`Stopped after ${done}, and saved. To go on, run train ${learner} with ${again}`);
    process.exitCode = exitCodeFor(signal.reason);
    return;
  }
  const file = join(out, 'agent.json');
  console.error(`Trained for ${done}. The agent is ${file}`);
  // With ranges, validation episodes have other settings than the one that is tested.
  const isComparable = validations.length > 0 && !(options.ranges ?? stored?.ranges);
  const curve = isComparable
    ? { name: agent.name, seed, episodes: validationEpisodes, points: [...validations] }
    : undefined;
  await compare({ agent: agent as AnyPolicy, file, curve });
}

export async function define(command: Command, words: readonly string[]): Promise<void> {
  const early = earlyFlags(words);
  const stored = early.resume && early.out !== undefined ? new RunFolder(early.out).read()?.plan : undefined;
  const claims: Claim[] = stored?.config
    ? [[`The run in ${early.out}`, String(stored.config.problem ?? 'inventory')]]
    : [];
  const problem = await chosenProblem(early, claims);
  const named = learnerIn(early.rest);
  const rivals = defaultPolicies(problem, false).join() || 'none';
  command
    .addArgument(new Argument('<learner>').choices(Object.keys(LEARNERS)))
    .option('--out <folder>', 'for agent.json, checkpoint.bin and metrics.jsonl (default: a new folder under runs)')
    .option('--resume', 'go on from the checkpoint in --out; flags left out are those of that run')
    .option('--name <text>', "the agent's name in tables (default: the learner's)")
    .addOption(new Option('--backend <kind>', 'of TensorFlow.js').choices(['auto', 'native', 'wasm']).default('auto'))
    .option('--checkpoint-seconds <number>', 'time between checkpoints (default: 10)', toNumber)
    .option('--policies <list>', `to test the agent against, as for benchmark (default: ${rivals})`, toList);
  addComparisonFlags(command, problem).addOption(problemOption()).addOption(populationOption());
  addSettingFlags(addLearnerFlags(addRangeFlags(command, problem), problem, named), { problem });
  if (problem.windows) addHistoriesFlags(command, words, stored);
  arrangeHelp(command, named, early.problem !== undefined);
  command.action((learner: LearnerName, flags: Flags) => run({ learner, problem, stored, command }, flags));
}
