// A table with a column for each item, among which there may be columns of other numbers.
import { InputError, show } from '../../../errors.js';
import { isCircumstance, namesTotal } from '../cells/headers.js';
import { headerWords, isKnown } from '../cells/vocabulary.js';
import { Doubt } from '../doubt.js';
import { listed } from '../wording.js';
import { distinct, grouped, isCounter, numbersIn, type Rows, serialKindOf } from './behaviour.js';
import { type Column, labelsOf, namesOf } from './columns.js';
import type { TimeColumns } from './time-columns.js';

/** Among many items some would behave oddly by chance, and a header such as M01AB is itself evidence of an item. */
const MOST_EXAMINED = 40;

/** The hour of closing, say: mostly one number of the day's hours, which demand of that size hardly is. */
function isUsualHour(values: number[]): boolean {
  if (values.length < 5 || !values.every((value) => value >= 6 && value <= 24)) return false;
  const counts = grouped(values, values.map(String)).map(({ length }) => length);
  const isNarrow = values.length >= 20 && Math.max(...values) - Math.min(...values) <= 3 && values[0] > 12;
  return counts.length > 1 && (Math.max(...counts) >= 0.6 * values.length || isNarrow);
}

/** It falls by what is sold, or falls nearly always and now and then jumps. */
function isStock(values: number[], sold: number[][]): boolean {
  const falls = values.slice(1).map((value, at) => values[at] - value);
  const falling = falls.filter((fall) => fall > 0).length;
  const isSawtooth = falls.length >= 12 && falling >= 0.8 * falls.length && falls.some((fall) => fall < 0);
  const follows = (sales: number[], lag: number): boolean =>
    falls.filter((fall, at) => fall > 0 && fall === sales[at + lag]).length >= Math.max(3, 0.8 * falling);
  const isSpent =
    falling >= falls.length / 2 &&
    Math.max(...values) >= 10 &&
    sold.some((sales) => follows(sales, 0) || follows(sales, 1));
  return isSawtooth || isSpent;
}

function repeatsTime(values: number[], { times }: Rows): boolean {
  const parts = times.map((time) => time.match(/\d+/g)?.map(Number) ?? []);
  const isTelling = values.length > 12 || values[0] > 1900;
  return isTelling && parts[0].some((_, part) => values.every((value, at) => value === parts[at][part]));
}

/** What each column behaves like, where that is not demand. */
function suspectsAmong(items: Column[], rows: Rows): Map<Column, string> {
  const suspects = new Map<Column, string>();
  const examined = items.filter(({ header }) => !/\d/.test(header));
  if (examined.length > MOST_EXAMINED) examined.length = 0;
  const numbers = new Map((examined.length > 0 ? items : []).map((column) => [column, numbersIn(column)]));
  const valuesOf = (column: Column): number[] => numbers.get(column) ?? [];
  const sharesDays = distinct(rows.days) < rows.days.length;
  for (const column of examined) {
    const values = valuesOf(column);
    const serial = sharesDays ? serialKindOf(column, rows) : isCounter(column, rows) && 'receipt numbers';
    if (serial) suspects.set(column, serial);
    else if (repeatsTime(values, rows)) suspects.set(column, 'a part of the date');
    else if (isUsualHour(values)) suspects.set(column, 'hours of the day');
    else if (isCircumstance(column.header)) suspects.set(column, 'a fact about the day');
  }
  const sound = items.filter((column) => !suspects.has(column));
  const sums = rows.days.map((_, at) => sound.reduce((sum, column) => sum + (valuesOf(column)[at] || 0), 0));
  for (const column of examined.filter((one) => !suspects.has(one))) {
    const values = valuesOf(column);
    const rest = sums.map((sum, at) => sum - (values[at] || 0));
    const others = sound.filter((other) => other !== column).map(valuesOf);
    const isTotal = others.length > 1 && distinct(rest) > 3 && rest.every((sum, at) => sum === (values[at] || 0));
    if (isTotal) suspects.set(column, 'the total of the others');
    else if (isStock(values, [rest, ...others])) suspects.set(column, 'a level of stock');
  }
  return suspects;
}

/**
 * A numeric column is an item, unless its header or its numbers say that it is something else.
 * When the user has `stated` the layout, one word is not enough to say so: "Chicken stock" is an item.
 */
export function itemColumns(free: Column[], time: TimeColumns | undefined, rows: Rows, stated: boolean): Column[] {
  const isItem = ({ role, header }: Column): boolean =>
    role === 'unknown' ||
    role === 'quantity' ||
    (stated &&
      ['other', 'time', 'total'].includes(role) &&
      namesTotal(header) !== 'surely' &&
      !headerWords(header).every(isKnown));
  const items = free.filter(
    (column) => isItem(column) && (column.numeric || (column.filled.length === 0 && column.header !== '')),
  );
  if (items.length > 1 && items.every(({ header }) => /^(19|20)\d\d$/.test(header)) && time?.unit) {
    throw new InputError(
      `Columns ${listed(labelsOf(items))} look like years of one item. Stack them under a Year column, or turn the table so that each year is a row.`,
    );
  }
  const suspects = suspectsAmong(items, rows);
  if (suspects.size === 0 || suspects.size === items.length) return items;
  const findings = [...suspects].map(([{ label }, what]) => `Column ${show(label)} looks like ${what}, not an item.`);
  const areCounters = rows.areTransactions && [...suspects.values()].every((what) => what === 'receipt numbers');
  throw new Doubt(findings.join(' '), [
    { layout: 'columns', ignoreColumns: namesOf([...suspects.keys()]) },
    ...(areCounters ? [] : [{ itemColumns: namesOf(items) }]),
  ]);
}
