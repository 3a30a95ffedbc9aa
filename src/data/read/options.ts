import { z } from 'zod';
import { oneOf, such, validate, wholeIn } from '../../validate.js';
import type { ReadOptions } from '../history.js';
import { ROW_RULE } from './layout/row-filter.js';
import { isoDay } from './time/days.js';

/** The words that each option of a fixed set accepts. */
export const choices = {
  decimal: ['point', 'comma'],
  layout: ['wide', 'columns', 'long', 'log', 'single'],
  dateOrder: ['day-first', 'month-first', 'year-first'],
  periodLength: ['day', 'week', 'fortnight', 'four-weeks', 'month', 'quarter', 'year'],
  timeOrder: ['oldest-first', 'newest-first'],
  returns: ['net', 'ignore', 'demand', 'error'],
  fractions: ['carry', 'round', 'error'],
  gaps: ['zero', 'skip', 'error'],
  ends: ['trim', 'zero'],
  blankIds: ['error', 'above', 'skip'],
} as const;

const nameOrNumber = such<string | number>('a name or a number from 1', (value) =>
  typeof value === 'string' ? value.trim() !== '' : Number.isInteger(value) && value >= 1,
);
const date = such<string>('a date such as 2024-01-31', (value) => isoDay(value) !== undefined);

const schema = z
  .strictObject({
    sheet: nameOrNumber,
    encoding: z.string(),
    delimiter: such<string>(
      'one character or "tab"',
      (value) => typeof value === 'string' && /^(tab|\\t|[^"\r\n])$/.test(value),
    ),
    decimal: oneOf(choices.decimal),
    headerRow: wholeIn(0, 1000),
    layout: oneOf(choices.layout),
    idColumns: z.array(nameOrNumber).min(1, { error: 'a list of one or more columns' }),
    dateColumn: nameOrNumber,
    quantityColumn: nameOrNumber,
    leadTimeColumn: nameOrNumber,
    priceColumn: nameOrNumber,
    onlyRows: such<string>('a rule such as "Type=Sale"', (value) => typeof value === 'string' && ROW_RULE.test(value)),
    dateOrder: oneOf(choices.dateOrder),
    periodLength: oneOf(choices.periodLength),
    timeOrder: oneOf(choices.timeOrder),
    fromDate: date,
    toDate: date,
    returns: oneOf(choices.returns),
    fractions: oneOf(choices.fractions),
    gaps: oneOf(choices.gaps),
    ends: oneOf(choices.ends),
    blankIds: oneOf(choices.blankIds),
  })
  .partial();

export function checkOptions(options: unknown): ReadOptions {
  return validate(schema, options, 'the reading options');
}
