// What a column's cells show it to be, whatever the language of its header.
import { parseNumber } from '../cells/numbers.js';
import { sortedDistinct, stepsOf } from '../time/spacing.js';
import { withoutClock } from '../time/stamp.js';
import type { Column } from './columns.js';
import type { Heading } from './heading.js';
import type { TimeColumns } from './time-columns.js';

/** The sampled rows, by their times and by the labels that may name their items. */
export interface Rows {
  times: string[];
  days: string[];
  names: string[];
  hasClocks: boolean;
  /** They have times of day, or an item twice on a day, or most items on few of the days. */
  areTransactions: boolean;
}

export const distinct = (values: readonly unknown[]): number => new Set(values).size;

export function rowsOf({ body }: Heading, time: TimeColumns | undefined, columns: Column[]): Rows {
  const times = body.map(({ cells }) => time?.labelOf(cells) ?? '');
  const days = times.map(withoutClock);
  const labels = columns.filter(
    ({ role, numeric }) => ['item', 'name', 'place'].includes(role) || (!numeric && role === 'unknown'),
  );
  const names = body.map((_, at) => labels.map(({ texts }) => texts[at]).join('\0'));
  const pairs = distinct(days.map((day, at) => day + names[at]));
  const hasClocks =
    distinct(times.map((text, at) => text.slice(days[at].length))) > 2 ||
    columns.some(({ filled }) => distinct(filled) > 1 && filled.every((text) => /^\d\d?:\d\d/.test(text)));
  const isIrregular = pairs < 0.9 * body.length || pairs < 0.7 * distinct(days) * distinct(names);
  return { times, days, names, hasClocks, areTransactions: time !== undefined && (hasClocks || isIrregular) };
}

/** NaN where a cell has no number. */
export const numbersIn = ({ texts }: Column): number[] => texts.map((text) => parseNumber(text)?.value ?? Number.NaN);

/** The numbers of the rows that share a key, in the order of the file. */
export function grouped(values: number[], keys: string[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [at, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    if (!groups.has(keys[at])) groups.set(keys[at], []);
    groups.get(keys[at])?.push(value);
  }
  return [...groups.values()];
}

/** How often values rise and fall from one row to the next within their groups, with the commoner way first. */
function turns(groups: number[][]): [along: number, against: number] {
  const steps = groups.flatMap((values) => values.slice(1).map((value, at) => value - values[at]));
  const [rises, falls] = [steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length];
  return [Math.max(rises, falls), Math.min(rises, falls)];
}

const spread = (values: number[]): number => Math.max(...values) - Math.min(...values) + 1;

/** Numbers that start again each day, and reach as far as that day's trade. */
export function countsEachDay(column: Column, { days }: Rows): boolean {
  const byDay = grouped(numbersIn(column), days).filter((values) => distinct(values) > 1);
  const starts = distinct(byDay.map((values) => Math.min(...values)));
  const isDense = byDay.every((values) => distinct(values) === spread(values));
  const [along, against] = turns(byDay);
  return starts === 1 && isDense && along >= 4 && byDay.length > 1 && (against === 0 || spread(byDay[0]) > 24);
}

/** Receipt or order numbers: they go up by small steps, and one day's do not come again on another. */
export function isCounter(column: Column, rows: Rows): boolean {
  const numbers = numbersIn(column);
  const values = numbers.filter((value) => !Number.isNaN(value));
  const count = distinct(values);
  if (count < 3 || !values.every((value) => Number.isInteger(value) && value >= 0)) return false;
  const [along, against] = turns([values]);
  const isSorted = against <= 0.1 * along;
  const isLarge = Math.min(...values) >= 100;
  const byDay = grouped(numbers, rows.days);
  if (!rows.areTransactions) {
    // The demands of several items do not rise from day to day as one.
    const rise = (way: number): boolean =>
      byDay
        .slice(1)
        .every((ofDay, at) =>
          ofDay.every(
            (value) => way * (value - byDay[at][0]) > 0 && way * (value - byDay[at][byDay[at].length - 1]) > 0,
          ),
        );
    const areInStep =
      byDay.length > 2 && distinct(rows.names) > 1 && spread(values) < 0.2 * values[0] && (rise(1) || rise(-1));
    return (
      isLarge && count >= (distinct(rows.names) > 1 ? 3 : 5) && (areInStep || (isSorted && spread(values) <= 2 * count))
    );
  }
  const dayCount = byDay.reduce((sum, ofDay) => sum + distinct(ofDay), 0);
  const keepsToDays = dayCount <= 1.05 * count && (isSorted || distinct(rows.days) > 1);
  const isDense = count >= 5 && (isSorted || spread(values) <= 1.25 * count);
  // Large quantities seldom come twice either, but they are neither close together nor on several rows.
  const areClose = stepsOf(sortedDistinct(values)).filter((step) => step <= 5).length >= count / 2;
  const isSerial = isLarge && (isSorted || areClose || count < 0.9 * values.length || Math.min(...values) >= 1e4);
  return (keepsToDays && (isSerial || isDense)) || countsEachDay(column, rows);
}

/** The column as hours, if it could be read so: 9, 9.30, 930, or a spreadsheet's share of a day. */
export function hoursIn(column: Column): number[] | undefined {
  const numbers = numbersIn(column);
  const all = (test: (value: number) => boolean): boolean => numbers.every((one) => Number.isNaN(one) || test(one));
  if (distinct(column.filled) < 2) return undefined;
  if (all((value) => value > 0.2 && value < 1)) return numbers.map((value) => 24 * value);
  if (all((value) => value >= 0 && value <= 24 && value % 1 < 0.6)) return numbers;
  const unit = all((value) => value < 1e4) ? 100 : 1e4;
  const isClock = (value: number): boolean =>
    Number.isInteger(value) && value >= 5 * unit && value <= 24 * unit && value % unit < 0.6 * unit && value % 100 < 60;
  return all(isClock) ? numbers.map((value) => value / unit) : undefined;
}

/** The hours of transactions: they run one way through each day, or keep to the hours in which shops are open. */
function isHours(column: Column, { days, names, areTransactions }: Rows): boolean {
  const hours = areTransactions ? hoursIn(column) : undefined;
  if (!hours) return false;
  const known = hours.filter((hour) => !Number.isNaN(hour));
  const isDaytime = Math.min(...known) >= 5;
  const runs = [days, days.map((day, at) => day + names[at])].some((keys) => {
    const [along, against] = turns(grouped(hours, keys));
    return against <= 0.02 * along && along >= (isDaytime ? 2 : 8);
  });
  return runs || (isDaytime && known.length >= 8 && Math.max(...known) > 12);
}

/** What numbers mark the course of a day's trade, if they do. */
export function serialKindOf(column: Column, rows: Rows): 'receipt numbers' | 'hours of the day' | undefined {
  const [counts, areHours] = [isCounter(column, rows), isHours(column, rows)];
  const isDaytime = areHours && numbersIn(column).every((value) => !(value < 5 || value > 24));
  return counts && !isDaytime ? 'receipt numbers' : areHours ? 'hours of the day' : undefined;
}

/** A price: each item has its own number, and has it on every transaction. */
export function isFixedByItem(column: Column, { names, areTransactions }: Rows): boolean {
  const byName = grouped(numbersIn(column), names);
  const repeats = byName.reduce((sum, { length }) => sum + length - 1, 0);
  const changes = byName.reduce((sum, values) => sum + distinct(values) - 1, 0);
  const ones = byName.filter(([value]) => value <= 1).length;
  return areTransactions && byName.length > 1 && repeats >= 4 && changes <= 0.05 * repeats && ones < byName.length / 2;
}

/** Whether `sales` are `units` times a price that is above 1 and changes far less than the units do. */
export function areTakings(sales: Column, units: Column, { names }: Rows): boolean {
  const [money, counts] = [numbersIn(sales), numbersIn(units)];
  const unmatched = counts.filter((count, at) => !count !== !money[at]).length;
  if (unmatched > 0.05 * counts.length) return false;
  const logs = (values: number[]): number[][] =>
    grouped(
      values.map((value, at) => (money[at] * counts[at] > 0 ? Math.log(Math.abs(value)) : Number.NaN)),
      names,
    );
  const scatter = (groups: number[][]): number =>
    groups.reduce((sum, values) => {
      const mean = values.reduce((total, value) => total + value) / values.length;
      return values.reduce((total, value) => total + (value - mean) ** 2, sum);
    }, 0);
  const prices = logs(money.map((value, at) => value / counts[at]));
  const hasCents = money.some((value) => value % 1 > 0) && !counts.some((value) => value % 1 > 0);
  const isDearer = prices.flat().reduce((sum, price) => sum + price, 0) > 0;
  return (hasCents || isDearer) && scatter(prices) < 0.5 * scatter(logs(counts));
}
