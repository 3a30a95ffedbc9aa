// From the short forms in which a definition gives its settings to schemas.
import { z } from 'zod';
import { InputError, show } from '../../errors.js';
import { numberIn, trueOrFalse, wholeIn } from '../../validate.js';
import { sharedFields } from '../setting.js';
import type { FieldSpec, NumberField } from './definition.js';

const LARGEST = 1e12;

function numberSchema({
  default: value,
  min = value < 0 ? -LARGEST : 0,
  max = LARGEST,
  whole,
  help,
}: NumberField): z.ZodType {
  // A prefault is checked like any other value, which a default is not.
  const schema = (whole ? wholeIn : numberIn)(min, max).prefault(value);
  return help ? schema.describe(help) : schema;
}

function schemaOf(name: string, spec: FieldSpec): z.ZodType {
  if (name === 'problem' || name in sharedFields)
    throw new InputError(
      `Every problem has the field ${show(name)}. Give its default under defaults, not under settings.`,
    );
  if (typeof spec === 'number') return numberSchema({ default: spec });
  if (typeof spec === 'boolean') return trueOrFalse.default(spec);
  if (Array.isArray(spec)) return z.array(numberIn(-LARGEST, LARGEST)).default([...spec]);
  if (spec instanceof z.ZodType) return spec;
  if (typeof (spec as NumberField)?.default === 'number') return numberSchema(spec as NumberField);
  throw new InputError(
    `The setting ${show(name)} is ${show(spec)}. Give its default: a number, true or false, a list of numbers, or { default, min, max }.`,
  );
}

export const schemasOf = (specs: Record<string, FieldSpec>): z.ZodRawShape =>
  Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, schemaOf(name, spec)]));
