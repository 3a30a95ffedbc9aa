import { InputError } from '../../../errors.js';
import { namesTotal } from '../cells/headers.js';
import { pastNewYear } from '../time/fiscal-years.js';
import { cellAt } from '../wording.js';
import type { Column, GivenColumns } from './columns.js';
import type { Heading } from './heading.js';
import { stampOf } from './period-columns.js';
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
    `Cell ${cell} heads numbers among the periods, but is not a period. Write it like the others, or remove the column.`,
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

  const withRole = (...roles: Column['role'][]): Column[] => rest.filter(({ role }) => roles.includes(role));
  const labels = withRole('unknown', 'quantity').filter(({ index, numeric }) =>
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
  const year = yearless ? rest.find(isYearColumn) : undefined;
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
