import { type Command, InvalidArgumentError, Option } from 'commander';
import { demandSchema } from '../dgp/demand-config.js';
import type { Problem } from '../env/problem.js';
import { type Ranges, rangesSchema } from '../env/setting-picker.js';
import { flagFor } from './failure.js';
import { toNumbers } from './flag-values.js';

const FIELDS = Object.keys(rangesSchema.shape) as (keyof Ranges)[];

export function addRangeFlags(command: Command, problem: Problem): Command {
  const applies = (field: string): boolean => field === 'cv' || field in demandSchema.shape || field in problem.fields;
  for (const field of FIELDS.filter(applies)) {
    const toRange = (text: string): unknown => {
      const { data, error } = rangesSchema.shape[field].safeParse(toNumbers(text));
      if (error) throw new InvalidArgumentError(`Give least,most. It needs ${error.issues[0].message}.`);
      return data;
    };
    const option = new Option(`${flagFor(field)}-range <least,most>`, `the range of ${flagFor(field)}`);
    command.addOption(option.argParser(toRange).conflicts('population').helpGroup('Draw each training episode from:'));
  }
  return command;
}

export function rangesIn(flags: object): Ranges | undefined {
  const ranges = FIELDS.map((field) => [field, (flags as Record<string, unknown>)[`${field}Range`]]);
  const given = ranges.filter(([, range]) => range !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
