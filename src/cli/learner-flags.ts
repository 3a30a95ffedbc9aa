// A flag for every hyperparameter, made from the learners' own schemas so that none can be missing.
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { LEARNERS, type LearnerName } from '../agents/training/run-plan.js';
import { InputError } from '../errors.js';
import { resolveConfig } from '../problems/inventory/config.js';
import { pickerFor } from '../problems/problem-of.js';
import { flagFor } from './failure.js';
import { toNumber, toNumbers } from './flag-values.js';

const NAMES = Object.keys(LEARNERS) as LearnerName[];
const fieldsOf = (learner: LearnerName): Record<string, z.ZodType> => LEARNERS[learner].schema.shape;
const FIELDS: Record<string, z.ZodType> = Object.assign({}, ...NAMES.map(fieldsOf));
const learnersWith = (field: string): LearnerName[] => NAMES.filter((learner) => field in fieldsOf(learner));

function defaultsOf(field: string): string {
  const learners = learnersWith(field);
  const settings = pickerFor(resolveConfig());
  const values = learners.map((learner) => {
    const value = (LEARNERS[learner].defaults(settings) as Record<string, unknown>)[field];
    return typeof value === 'number' && value >= 1e6 ? `${value / 1e6}e6` : String(value);
  });
  return new Set(values).size === 1 ? values[0] : values.map((value, at) => `${learners[at]} ${value}`).join(', ');
}

function optionsFor(field: string, schema: z.ZodType): Option[] {
  const flag = flagFor(field);
  if (schema instanceof z.ZodBoolean) {
    // With both forms declared, a switch that is not given stays undefined.
    return [new Option(flag).hideHelp(), new Option(`--no-${flag.slice(2)}`, `do not ${schema.description}`)];
  }
  const help = `${schema.description} (default: ${defaultsOf(field)})`;
  if (schema instanceof z.ZodArray) return [new Option(`${flag} <list>`, help).argParser(toNumbers)];
  if (schema instanceof z.ZodNumber) return [new Option(`${flag} <number>`, help).argParser(toNumber)];
  return [new Option(`${flag} <kind>`, help)];
}

export function addLearnerFlags(command: Command): Command {
  for (const [field, schema] of Object.entries(FIELDS)) {
    const group = `Hyperparameters of ${learnersWith(field).join(', ')}:`;
    for (const option of optionsFor(field, schema)) command.addOption(option.helpGroup(group));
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
