import { InputError } from '../../../errors.js';
import type { PeriodLength } from '../../history.js';
import { isSideDate, unitIn } from '../cells/headers.js';
import { Doubt } from '../doubt.js';
import { type Cell, textOf } from '../source/table.js';
import { fullYear } from '../time/days.js';
import { listed } from '../wording.js';
import { type Column, type GivenColumns, labelsOf } from './columns.js';
import { isCalendar, stampOf } from './period-columns.js';
import { findYearAndPart, holdsCompactDates } from './unnamed-time.js';

/** The column or columns that say when a row's demand arose. */
export interface TimeColumns {
  columns: Column[];
  /** What the header says that they count. */
  unit?: PeriodLength;
  labelOf(cells: readonly Cell[]): string;
}

function mostly(column: Column, test: (text: string) => boolean): boolean {
  const some = column.filled.slice(0, 50);
  return some.filter(test).length > some.length / 2;
}

export const isYearColumn = (column: Column): boolean =>
  column.role === 'time' &&
  unitIn(column.header) === 'year' &&
  mostly(column, (text) => /^(FY ?)?(19|20)?\d\d(\.0)?$/i.test(text)) &&
  // Years from 1 are counted, not shortened.
  !column.filled.some((text) => /^\d$/.test(text));

export const inFull = (year: string): string =>
  year.replace(/^(?:FY ?)?(\d\d|\d{4})(?:\.0)?$/i, (_, digits) => String(fullYear(Number(digits))));

/** Joins a year to a month, week or quarter, which may be written as a bare number. */
export function inYear(year: string, part: string, unit: PeriodLength | undefined): string {
  if (year === '' || part === '') return '';
  const [whole, number] = [inFull(year), /^p?(\d+)(\.0)?$/i.exec(part)?.[1]];
  if (number === undefined) return `${whole} ${part}`;
  return `${whole}-${unit === 'week' ? 'W' : unit === 'quarter' ? 'Q' : unit === 'month' ? 'M' : 'P'}${number}`;
}

function joined(year: Column, part: Column, unit: PeriodLength | undefined, day?: Column): TimeColumns {
  const text = (cells: readonly Cell[], { index }: Column): string => textOf(cells[index]).replace(/\.0$/, '');
  if (!day) return { columns: [year, part], labelOf: (cells) => inYear(text(cells, year), text(cells, part), unit) };
  const labelOf = (cells: readonly Cell[]): string =>
    [inFull(text(cells, year)), text(cells, part), text(cells, day)].join('-').replace(/^-+$/, '');
  return { columns: [year, part, day], labelOf };
}

function yearAndPart(year: Column, columns: Column[]): TimeColumns | undefined {
  const partsOf = (unit: PeriodLength | undefined, most: number): Column | undefined =>
    columns.find(
      (column) =>
        column.role === 'time' &&
        unitIn(column.header) === unit &&
        mostly(column, (text) => stampOf(text) !== undefined) &&
        column.filled.every((text) => Number(text.replace(/\D+/, '') || 0) <= most || /^\d\d?\.0$/.test(text)),
    );
  const [month, day] = [partsOf('month', 12), partsOf('day', 31)];
  if (month && day) return joined(year, month, 'month', day);
  const part = partsOf('week', 53) ?? month ?? partsOf('quarter', 4) ?? partsOf(undefined, 366);
  return part && joined(year, part, unitIn(part.header));
}

function alone(column: Column): TimeColumns {
  return { columns: [column], unit: unitIn(column.header), labelOf: (cells) => textOf(cells[column.index]) };
}

const distinctIn = ({ filled }: Column): number => new Set(filled).size;

/** Of several, the one that names the demand's own date and tells most rows apart. */
function likeliest(columns: Column[]): Column {
  const own = columns.filter(({ header }) => !isSideDate(header));
  const pool = own.length > 0 ? own : columns;
  const dates = pool.filter(({ header }) => unitIn(header) === undefined);
  const [first, ...rivals] = (dates.length > 0 ? dates : pool).toSorted((a, b) => distinctIn(b) - distinctIn(a));
  const differs = (rival: Column): boolean => rival.texts.some((text, at) => text !== first.texts[at]);
  if (dates.length > 1 && rivals.some(differs)) {
    throw new Doubt(
      `Columns ${listed(labelsOf(dates))} may each say when the demand arose.`,
      dates.map(({ name }) => ({ dateColumn: name })),
    );
  }
  return first;
}

function statedParts({ year, month, week, day, date, free }: GivenColumns): TimeColumns {
  const years = year ?? free.find(isYearColumn);
  const part = month ?? week ?? date;
  if (!years) throw new InputError('`monthColumn` and `weekColumn` need the year too. Name it with `yearColumn`.');
  if (part) return joined(years, part, month ? 'month' : week ? 'week' : unitIn(part.header), day);
  return yearAndPart(years, free) ?? alone(years);
}

export function findTimeColumns(given: GivenColumns): TimeColumns | undefined {
  const { date, free } = given;
  if (given.year || given.month || given.week) return statedParts(given);
  const year = free.find(isYearColumn);
  const inParts = (columns: Column[]): TimeColumns | undefined => {
    const named = year && yearAndPart(year, columns);
    const found = named ? undefined : findYearAndPart(given, year);
    return found ? joined(found.year, found.part, found.unit) : named;
  };
  if (date) return inParts([date]) ?? alone(date);
  const open = free.filter(
    ({ role, filled }) =>
      filled.length > 0 && ['time', 'clock', 'unknown', 'index', 'quantity', 'other', 'name'].includes(role),
  );
  const isFull = (text: string): boolean => isCalendar(text) && /\d/.test(text);
  const dated = open.filter((column) => mostly(column, isFull));
  const named = open.filter(({ role }) => role === 'time');
  const readable = named.filter((column) => mostly(column, (text) => stampOf(text) !== undefined));
  const serial = readable.filter((column) => mostly(column, (text) => /^\d{5}/.test(text)));
  if (dated.length + serial.length > 0) return alone(likeliest([...new Set([...dated, ...serial])]));
  const parts = inParts(free);
  if (parts) return parts;
  if (readable.length > 0) return alone(likeliest(readable));
  const counts = (text: string): boolean =>
    /^[a-z]{3}/i.test(text) && ['counter', 'month'].includes(stampOf(text)?.kind ?? '');
  // A column headed "date" is the time even when it cannot be read, so that the message names its cell.
  const last =
    named[0] ??
    open.find((column) => mostly(column, counts) || (column.role === 'unknown' && holdsCompactDates(column)));
  return last && alone(last);
}
