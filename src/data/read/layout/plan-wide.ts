import { InputError } from '../../../errors.js';
import { namesTotal, roleOf } from '../cells/headers.js';
import { isNumber } from '../cells/numbers.js';
import { Doubt } from '../doubt.js';
import { pastNewYear } from '../time/fiscal-years.js';
import { cellAt, columnLetters, listed } from '../wording.js';
import type { Column, GivenColumns } from './columns.js';
import type { Heading } from './heading.js';
import { isCalendar, stampOf } from './period-columns.js';
import type { WidePlan } from './plan.js';
import { isYearColumn } from './time-columns.js';

/** A misspelt month would otherwise drop out, and its demand with it. */
function refuseUnreadPeriod(heading: Heading, periods: Column[], rest: Column[]): void {
  const [first, last] = [periods[0], periods[periods.length - 1]];
  const shape = (text: string): string => text.replace(/\d/g, '0').replace(/\p{L}+/gu, 'a');
  const unread = rest.find(({ index, header, role, numeric }) => {
    if (!numeric || role !== 'unknown' || stampOf(header) || namesTotal(header)) return false;
    return (index > first.index && index < last.index) || (/\d/.test(header) && shape(header) === shape(first.header));
  });
  if (!unread) return;
  const cell = cellAt({ row: heading.row, column: unread.index, text: unread.header });
  throw new InputError(
    `Cell ${cell} heads numbers among the periods, but is not a period. Write it like the others, or if it is not demand set \`ignoreColumns\` to ${columnLetters(unread.index)}.`,
  );
}

/** A row above the periods may part them into bands, such as Actual and Forecast, of which only one is the demand. */
function refuseBands({ upper = [] }: Heading, periods: Column[]): void {
  const bands = new Map<string, Column[]>();
  let band = '';
  for (const column of periods) {
    band = upper[column.index] || band;
    if (!bands.get(band)?.push(column)) bands.set(band, [column]);
  }
  // A title that stands over only some of the periods is no band.
  const isAside = (name: string): boolean =>
    bands.has('') ? /forecast|plan\b|budget|prognose/i.test(name) : ['other', 'price'].includes(roleOf(name));
  const names = [...bands.keys()];
  const repeats = new Set(periods.map(({ header }) => header)).size < periods.length;
  if (bands.size < 2 || names.some(stampOf) || !(repeats || names.some(isAside))) return;
  const rangesOf = (columns: Column[]): string[] => {
    const letters = columns.map(({ index }) => columnLetters(index));
    const isRun = columns.length > 2 && columns[columns.length - 1].index - columns[0].index < columns.length;
    return isRun ? [`${letters[0]}:${letters.at(-1)}`] : letters;
  };
  throw new Doubt(
    `The periods stand under ${listed(names)}, which may not all be demand.`,
    names
      .filter((name) => !isAside(name))
      .map((name) => ({
        ignoreColumns: [...bands].flatMap(([other, columns]) => (other === name ? [] : rangesOf(columns))),
      })),
  );
}

/** Without headers that are times, the periods are the numeric columns after the last label. */
function unlabelledPeriods(free: Column[]): Column[] {
  const open = free.filter(({ role }) => role === 'unknown' || role === 'quantity' || role === 'time');
  const lastLabel = open.findLast(({ numeric, filled }) => !numeric && filled.length > 0);
  const first = open.findIndex(({ index, numeric }) => numeric && index > (lastLabel?.index ?? -1));
  if (first < 0)
    throw new InputError('A wide table needs columns of numbers after its labels, and this has none. Check `layout`.');
  return open.slice(first);
}

export function planWide(heading: Heading, columns: Column[], given: GivenColumns): WidePlan {
  const isPeriod = new Set(heading.periods);
  const periods = heading.periods
    ? given.free.filter(({ index }) => isPeriod.has(index))
    : unlabelledPeriods(given.free);
  if (periods.length === 0)
    throw new InputError('The options name every period column for another use. Check `idColumns`.');
  const taken = new Set(periods);
  const rest = given.free.filter((column) => !taken.has(column) && column.filled.length > 0);
  if (heading.periods) refuseUnreadPeriod(heading, periods, rest);
  refuseBands(heading, periods);

  const withRole = (...roles: Column['role'][]): Column[] => rest.filter(({ role }) => roles.includes(role));
  // "Month" in the corner is the caption of the periods beside it, if the cells below it are no times.
  const corner = withRole('time').filter(
    ({ index, filled }) => index === 0 && !filled.every((text) => isNumber(text) || isCalendar(text)),
  );
  const labels = [...corner, ...withRole('unknown', 'quantity')].filter(({ index, numeric }) =>
    numeric ? index < periods[0].index : true,
  );
  const named = withRole('item', 'id');
  const words = [...labels.filter(({ numeric }) => !numeric), ...withRole('name')].sort((a, b) => a.index - b.index);
  const codes = labels.filter(({ numeric, role }) => numeric && role === 'unknown');
  // With no header to go by, items are named in the leftmost column, be it words or numbers.
  const lead = named[0] ?? [...words, ...codes].sort((a, b) => a.index - b.index)[0];
  const likely = [...(lead ? [lead] : []), ...withRole('place'), ...named, ...words, ...codes];
  const yearless =
    heading.periods !== undefined &&
    !/\d{4}|\d\D+\d/.test(periods[0].header) &&
    stampOf(periods[0].header)?.kind !== 'date';
  const year = given.year ?? (yearless ? rest.find(isYearColumn) : undefined);
  const parts = periods
    .map(({ header }) => stampOf(header))
    .map((stamp) => (stamp && 'value' in stamp ? stamp.value : 0));
  return {
    layout: 'wide',
    heading,
    columns,
    undecided: given.free,
    periods,
    labelled: heading.periods !== undefined,
    keys: given.ids ?? (likely.length > 0 ? [...new Set(likely)] : withRole('index')),
    keysGiven: given.ids !== undefined,
    year,
    inNextYear: year && pastNewYear(parts),
  };
}
