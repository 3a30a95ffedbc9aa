import { z } from 'zod';
import { InputError } from '../../errors.js';
import { oneOf, such, trueOrFalse, validate, wholeIn } from '../../validate.js';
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
  positives: ['net', 'ignore'],
  leadTimeUnit: ['day', 'week', 'month', 'quarter', 'year', 'period'],
  hiddenRows: ['read', 'skip'],
  inStockMarks: ['in-stock', 'out-of-stock'],
  fractions: ['carry', 'round', 'error'],
  gaps: ['zero', 'skip', 'error'],
  ends: ['trim', 'zero'],
  blankIds: ['error', 'above', 'skip'],
} as const;

export const nameOrNumber = such<string | number>('a name or a number from 1', (value) =>
  typeof value === 'string' ? value.trim() !== '' : Number.isInteger(value) && value >= 1,
);
export const columnList = z.array(nameOrNumber).min(1, { error: 'a list of one or more columns' });
const isRule = (value: unknown): boolean => typeof value === 'string' && ROW_RULE.test(value);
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
    idColumns: columnList,
    itemColumns: columnList,
    ignoreColumns: columnList,
    dateColumn: nameOrNumber,
    yearColumn: nameOrNumber,
    monthColumn: nameOrNumber,
    weekColumn: nameOrNumber,
    dayColumn: nameOrNumber,
    countRows: trueOrFalse,
    quantityColumn: nameOrNumber,
    leadTimeColumn: nameOrNumber,
    priceColumn: nameOrNumber,
    onlyRows: such<string | string[]>('a rule such as "Type=Sale"', (value) => [value].flat().every(isRule)),
    hiddenRows: oneOf(choices.hiddenRows),
    leadTimeUnit: oneOf(choices.leadTimeUnit),
    positives: oneOf(choices.positives),
    inStock: such<string>("a file's path", (value) => typeof value === 'string' && value !== ''),
    inStockSheet: nameOrNumber,
    inStockColumn: nameOrNumber,
    inStockMarks: oneOf(choices.inStockMarks),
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

/** Options that say one thing in two ways. */
const rivals: (keyof ReadOptions)[][] = [
  ['quantityColumn', 'countRows', 'itemColumns'],
  ['dateColumn', 'monthColumn', 'weekColumn'],
  ['idColumns', 'itemColumns'],
];

export function checkOptions(input: unknown): ReadOptions {
  const options: ReadOptions = validate(schema, input, 'the reading options');
  for (const names of rivals) {
    const [one, other] = names.filter((name) => options[name]);
    if (other) throw new InputError(`\`${one}\` and \`${other}\` exclude each other. Leave one out.`);
  }
  const { layout, itemColumns, positives, returns, dayColumn, monthColumn, inStock, inStockSheet, inStockColumn } =
    options;
  const lacking = [
    itemColumns && (layout ?? 'columns') !== 'columns' && '`itemColumns` needs `layout` columns',
    options.countRows && layout === 'columns' && '`countRows` needs a `layout` other than columns',
    positives && returns !== 'demand' && '`positives` needs `returns` demand',
    dayColumn && !monthColumn && '`dayColumn` needs `monthColumn`',
    inStockSheet && !inStock && '`inStockSheet` needs `inStock`',
    options.inStockMarks && !inStock && !inStockColumn && '`inStockMarks` needs `inStock` or `inStockColumn`',
  ].find(Boolean);
  if (lacking) throw new InputError(`${lacking}. Set that, or leave it out.`);
  return options;
}
