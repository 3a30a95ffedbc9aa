// A flag for each of a problem's own fields, made from its schemas.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import type { Problem } from '../env/problem.js';
import { InputError } from '../errors.js';
import { inventory } from '../problems/inventory/index.js';
import { flagFor } from './failure.js';
import { toNumber, toNumbers } from './flag-values.js';

/** Where the parsed flags hold a field. A user's field may have any name, so it is kept apart from commands' own. */
export const fieldKey = (problem: Problem, field: string): string => (problem === inventory ? field : `field.${field}`);

/** The name whose flag means the field in every command. */
const longName = (field: string): string => `setting${field[0].toUpperCase()}${field.slice(1)}`;

class FieldOption extends Option {
  /** The field, if this flag stands in for one that is taken. */
  standsInFor?: string;

  constructor(
    flags: string,
    help: string,
    private readonly key: string,
  ) {
    super(flags, help);
  }

  override attributeName(): string {
    return this.key;
  }
}

/** The schema inside any default or null. */
function innermost(schema: z.core.$ZodType): z.core.$ZodType {
  const { innerType, in: first } = schema._zod.def as { innerType?: z.core.$ZodType; in?: z.core.$ZodType };
  const inner = innerType ?? first;
  return inner ? innermost(inner) : schema;
}

function toJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError('Give JSON in single quotes, or put the field in a --config file.');
  }
}

/** What help calls the value, and how it is read. A switch has neither. */
function readerOf(schema: z.core.$ZodType): [string, (text: string) => unknown] | undefined {
  const { type, element } = innermost(schema)._zod.def as { type: string; element?: z.core.$ZodType };
  if (type === 'boolean') return undefined;
  if (type === 'number') return ['number', toNumber];
  if (type === 'enum' || type === 'string') return ['text', (text) => text];
  if (element && innermost(element)._zod.def.type === 'number')
    return ['list', (text) => (text === '' ? [] : toNumbers(text))];
  return ['json', toJson];
}

function optionsFor(flag: string, key: string, schema: z.core.$ZodType, fallback: unknown): FieldOption[] {
  const { description = (innermost(schema) as z.ZodType).description ?? '' } = schema as z.ZodType;
  const value = readerOf(schema);
  if (!value) {
    const off = `the opposite of the default${description && `: ${description}`}`;
    return [
      new FieldOption(flag, description, key).hideHelp(fallback === true),
      new FieldOption(`--no-${flag.slice(2)}`, off, key).hideHelp(fallback !== true),
    ];
  }
  const shown = fallback == null ? '' : value[0] === 'json' ? JSON.stringify(fallback) : String(fallback);
  const help = `${description}${shown && ` (default: ${shown})`}`.trim();
  return [new FieldOption(`${flag} <${value[0]}>`, help, key).argParser(value[1])];
}

/** Call it once the command has all its own flags. A field whose flag is taken is set by --setting-NAME alone. */
export function addFieldFlags(command: Command, problem: Problem, group: string): void {
  const defaults = problem.resolve({});
  const isTaken = (flag: string): boolean =>
    ['--help', '--version'].includes(flag) ||
    command.options.some(({ long }) => long === flag || long === `--no-${flag.slice(2)}`);
  for (const [field, schema] of Object.entries(problem.fields)) {
    const [short, long] = [field, longName(field)].map(flagFor);
    // What no flag can spell is left to --config.
    if (!/^[a-z]\w*$/i.test(field) || isTaken(long)) continue;
    const options = (flag: string): FieldOption[] =>
      optionsFor(flag, fieldKey(problem, field), schema, Reflect.get(defaults, field));
    // To commander, --no- starts a negation.
    const isFree = !isTaken(short) && !/^--(no)?-/.test(short);
    const all = isFree
      ? [...options(short), ...options(long).map((option) => option.hideHelp())]
      : options(long).map((option) => Object.assign(option, { standsInFor: field }));
    for (const option of all) command.addOption(option.helpGroup(group));
  }
}

/** Runs `read`, whose errors name fields, and points out each field that has had to give its flag away. */
export function withFieldNames<Value>(command: Command, read: () => Value): Value {
  const moved = new Set(command.options.flatMap((option) => (option as FieldOption).standsInFor ?? []));
  for (const field of moved) {
    if (command.getOptionValueSource(field) !== 'cli') continue;
    console.error(
      `note: ${flagFor(field)} is an option of ${command.name()}. For the problem's field, give ${flagFor(longName(field))}.`,
    );
  }
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.message.replace(/`(\w+)`/g, (all, field: string) => (moved.has(field) ? `\`${longName(field)}\`` : all)),
    );
  }
}
