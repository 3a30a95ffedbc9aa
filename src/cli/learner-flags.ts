// A flag for every hyperparameter, made from the learners' own schemas so that none can be missing.
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { LEARNERS, type LearnerName } from '../agents/training/run-plan.js';
import type { Problem } from '../env/problem.js';
import { InputError } from '../errors.js';
import { pickerFor } from '../problems/problem-of.js';
import { flagFor } from './failure.js';
import { toNumber, toNumbers } from './flag-values.js';

const NAMES = Object.keys(LEARNERS) as LearnerName[];
const fieldsOf = (learner: LearnerName): Record<string, z.ZodType> => LEARNERS[learner].schema.shape;
const FIELDS: Record<string, z.ZodType> = Object.assign({}, ...NAMES.map(fieldsOf));
const learnersWith = (field: string): LearnerName[] => NAMES.filter((learner) => field in fieldsOf(learner));

export const learnerIn = (words: readonly string[]): LearnerName | undefined =>
  words.find((word): word is LearnerName => Object.hasOwn(LEARNERS, word));

function optionsFor(field: string, schema: z.ZodType, fallback: unknown): Option[] {
  const flag = flagFor(field);
  if (schema instanceof z.ZodBoolean) {
    // With both forms declared, a switch that is not given stays undefined.
    return [
      new Option(flag, schema.description).hideHelp(fallback !== false),
      new Option(`--no-${flag.slice(2)}`, `do not ${schema.description}`).hideHelp(fallback === false),
    ];
  }
  const shown = typeof fallback === 'number' && fallback >= 1e6 ? `${fallback / 1e6}e6` : (fallback ?? "the learner's");
  const help = `${schema.description} (default: ${shown})`;
  if (schema instanceof z.ZodArray) return [new Option(`${flag} <list>`, help).argParser(toNumbers)];
  if (schema instanceof z.ZodNumber) return [new Option(`${flag} <number>`, help).argParser(toNumber)];
  return [new Option(`${flag} <kind>`, help)];
}

/** All are accepted, so that an error can say whose a flag is. Help shows those of `learner`. */
export function addLearnerFlags(command: Command, problem: Problem, learner?: LearnerName): Command {
  const own = learner ? fieldsOf(learner) : {};
  const defaults: Record<string, unknown> = learner ? LEARNERS[learner].defaults(pickerFor(problem.resolve({}))) : {};
  for (const [field, schema] of Object.entries({ ...FIELDS, ...own })) {
    for (const option of optionsFor(field, schema, defaults[field])) {
      if (!(field in own)) option.hideHelp();
      command.addOption(option.helpGroup(`Hyperparameters of ${learner}:`));
    }
  }
  return command;
}

/** The hyperparameters among a command's parsed flags. */
export function hyperparametersIn(flags: object, learner: LearnerName): Record<string, unknown> {
  const given = Object.entries(flags).filter(([field, value]) => field in FIELDS && value !== undefined);
  const foreign = given.find(([field]) => !(field in fieldsOf(learner)))?.[0];
  if (!foreign) return Object.fromEntries(given);
  throw new InputError(
    `\`${foreign}\` belongs to ${learnersWith(foreign).join(' and ')}, not to ${learner}. Leave it out.`,
  );
}
