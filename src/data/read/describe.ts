import { show } from '../../errors.js';
import type { History, Layout, Reading, ReadOptions } from '../history.js';
import { unitIn } from './cells/headers.js';
import { counted, figure, listed } from './wording.js';

const layouts: Record<Layout, string> = {
  wide: 'a wide table, a row per item',
  columns: 'a table with a column per item',
  long: 'a long table, a row per item and period',
  log: 'a log of transactions',
  single: 'a single series',
};

export function overview(
  items: History[],
  { periods, periodLength, firstDate, lastDate, layout, format, sheet }: Reading,
): string {
  const span = counted(periods, periodLength === 'four-weeks' ? 'four-week period' : (periodLength ?? 'period'));
  const dates = firstDate ? ` (${firstDate} to ${lastDate})` : '';
  const source = format === 'tsf' ? 'a tsf file' : layouts[layout];
  return `Read ${counted(items.length, 'item')} over ${span}${dates} from ${source}${sheet ? `, on sheet ${show(sheet)}` : ''}.`;
}

export function columnsLine({ columns, layout, format, timeOrder }: Reading): string {
  const { id, time, quantity, unused } = columns;
  const across = layout === 'wide' && format !== 'tsf';
  // A table with a row for each year lists that column before its periods.
  const first = time.find((label) => /\d/.test(label) || unitIn(label) !== 'year');
  const parts = [
    id.length > 0 && `items by ${listed(id)}`,
    quantity.length > 0 && `demand in ${listed(quantity, 3)}`,
    across ? `periods ${show(first)} to ${show(time.at(-1))}` : time.length > 0 && `time in ${listed(time)}`,
    timeOrder.replace('-', ' '),
  ].filter(Boolean);
  return `Columns: ${parts.join('; ')}.${unused.length > 0 ? ` Not used: ${listed(unused)}.` : ''}`;
}

function returnsLine({ counts, totals }: Reading, { returns }: ReadOptions): string {
  const cells = `${counted(counts.returns, 'negative cell')} (${figure(totals.raw - totals.gross)})`;
  if (returns === 'ignore') return `Returns: ${cells} ignored.`;
  if (returns === 'demand') return `Demand is the ${cells}; positive cells (${figure(totals.gross)}) are ignored.`;
  return `Returns: ${cells} netted within their periods; ${counted(counts.clipped, 'period')} still negative set to 0.`;
}

/** A line for each rule that changed something, and then the totals. */
export function ruleLines(reading: Reading, options: ReadOptions): string[] {
  const { counts, totals } = reading;
  const ends = [
    counts.lateStarts > 0 && `${counted(counts.lateStarts, 'series')} with a late start`,
    counts.earlyEnds > 0 && `${counted(counts.earlyEnds, 'series')} with an early end`,
  ].filter(Boolean);
  const rounding = options.fractions === 'round' ? 'to the nearest whole number' : 'with the remainder carried forward';
  const stages = [
    counts.returns > 0 &&
      `${figure(totals.gross)} before returns, ${figure(totals.netted)} after them, ${figure(totals.clipped)} after clipping`,
    counts.returns === 0 && figure(totals.clipped),
    counts.fractions > 0 && `${figure(totals.demand)} after rounding`,
  ].filter(Boolean);
  return [
    reading.layout === 'log' &&
      `Rows are added up by period, ${figure(counts.repeats)} of them to an earlier one; ${counted(counts.absent, 'item-period')} without a row set to 0.`,
    ends.length > 0 && `Ends: ${ends.join(' and ')}, kept at their own length.`,
    counts.gaps > 0 &&
      `Gaps: ${counted(counts.gaps, 'period')} without a value inside a series ${options.gaps === 'skip' ? 'skipped' : 'set to 0'}.`,
    (counts.returns > 0 || options.returns === 'demand') && returnsLine(reading, options),
    counts.fractions > 0 && `Fractions: ${counted(counts.fractions, 'period')} rounded ${rounding}.`,
    `Total demand: ${stages.join(', ')}.`,
  ].filter((line) => line !== false);
}

/** Warns of names that may be one item typed in two ways, or two items that a spreadsheet made one. */
export function idLines(items: History[]): string[] {
  const lines: string[] = [];
  const formOf = (id: string): string => id.toUpperCase().replace(/^0+(?=\d+$)/, '');
  // Of two such names at least one differs from their common form, and in most files none does.
  const firstOfForm = new Map<string, string | undefined>();
  for (const { id } of items) if (formOf(id) !== id) firstOfForm.set(formOf(id), undefined);
  const twins: string[][] = [];
  for (const { id } of firstOfForm.size > 0 ? items : []) {
    const form = formOf(id);
    const first = firstOfForm.get(form);
    if (first !== undefined) twins.push([first, id]);
    else if (firstOfForm.has(form)) firstOfForm.set(form, id);
  }
  if (twins.length > 0) {
    lines.push(
      `Kept apart: ${counted(twins.length, 'name')} like another but for case or leading zeros, such as ${twins[0].map(show).join(' and ')}.`,
    );
  }
  const mangled = items.find(({ id }) => /^\d[.,]\d+E\+\d\d$/i.test(id));
  if (mangled)
    lines.push(`The name ${show(mangled.id)} has lost digits in a spreadsheet, and may stand for several items.`);
  return lines;
}
