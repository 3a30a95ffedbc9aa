import { show } from '../../errors.js';
import type { History, Layout, Reading, ReadOptions } from '../history.js';
import { unitIn } from './cells/headers.js';
import type { Collection } from './collect/collection.js';
import type { Plan } from './layout/plan.js';
import type { Table } from './source/table.js';
import { cellAt, counted, figure, listed } from './wording.js';

const layouts: Record<Layout, string> = {
  wide: 'a wide table, a row per item',
  columns: 'a table with a column per item',
  long: 'a long table, a row per item and period',
  log: 'a log of transactions',
  single: 'a single series',
};

export function spanOf({ periods, periodLength, firstDate, lastDate }: Reading): string {
  const span = counted(periods, periodLength === 'four-weeks' ? 'four-week period' : (periodLength ?? 'period'));
  return firstDate ? `${span} (${firstDate} to ${lastDate})` : span;
}

export function overview(items: History[], reading: Reading): string {
  const { layout, format, sheet } = reading;
  const source = format === 'tsf' ? 'a tsf file' : layouts[layout];
  return `Read ${counted(items.length, 'item')} over ${spanOf(reading)} from ${source}${sheet ? `, on sheet ${show(sheet)}` : ''}.`;
}

/** Past this many, a list of columns would hide the other lines. `reading.columns` still has them all. */
const MOST_NAMED = 200;

export function columnsLine({ columns, layout, format, timeOrder }: Reading): string {
  const { id, time, quantity, unused } = columns;
  const across = layout === 'wide' && format !== 'tsf';
  // A table with a row for each year lists that column before its periods.
  const first = time.findIndex((label) => /\d/.test(label) || unitIn(label) !== 'year');
  const years = first > 0 ? ` of the year in ${show(time[0])}` : '';
  const parts = [
    id.length > 0 && `items by ${listed(id, MOST_NAMED)}`,
    quantity.length > 0 ? `demand in ${listed(quantity, MOST_NAMED)}` : layout !== 'wide' && 'each row one unit',
    across
      ? `periods ${show(time[first])} to ${show(time.at(-1))}${years}`
      : time.length > 0 && `time in ${listed(time)}`,
    timeOrder.replace('-', ' '),
  ].filter(Boolean);
  return `Columns: ${parts.join('; ')}.${unused.length > 0 ? ` Not used: ${listed(unused, MOST_NAMED)}.` : ''}`;
}

/** Where the table begins, and how its numbers were understood. */
export function tableNotes({ sample }: Table, { heading }: Plan, { numbers, options }: Collection): string[] {
  const firstRow = heading.row || heading.firstRow;
  const above = sample.filter(({ row }) => row < firstRow).length;
  const { doubtful, mark, dashes } = numbers;
  return [
    heading.rows.length > 1 && `The header stands in rows ${heading.rows.join(' and ')}.`,
    above > Number(heading.rows[0] < firstRow) &&
      `The table begins in row ${firstRow}, below ${counted(above, 'other row')}.`,
    doubtful !== undefined &&
      !options.decimal &&
      `In cell ${cellAt(doubtful)} the mark ${doubtful.mark === mark ? 'is decimal' : 'groups thousands'}; \`decimal\` changes that.`,
    dashes > 0 && `A dash is read as 0, in ${counted(dashes, 'cell')}.`,
  ].filter((note) => note !== false);
}

function returnsLine({ counts, totals }: Reading, { returns }: ReadOptions): string {
  const cells = `${counted(counts.returns, 'negative cell')} (${figure(totals.raw - totals.gross)})`;
  if (returns === 'ignore') return `Returns: ${cells} ignored.`;
  const reversed = totals.gross - totals.raw - totals.netted;
  if (returns === 'demand') {
    const fates = [
      reversed > 0 && `${figure(reversed)} are netted as reversals within their periods`,
      totals.gross > reversed && `${figure(totals.gross - reversed)} are ignored as receipts`,
    ].filter(Boolean);
    return `Demand is the ${cells}.${totals.gross > 0 ? ` Of the positive units, ${fates.join(' and ')}; \`positives\` changes that.` : ''}`;
  }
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
  const before =
    options.returns === 'demand'
      ? `${figure(totals.gross - totals.raw)} before reversals`
      : `${figure(totals.gross)} before returns`;
  const stages = [
    counts.returns > 0 && `${before}, ${figure(totals.netted)} after them, ${figure(totals.clipped)} after clipping`,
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
  const formOf = (id: string): string => (id[0] === '0' ? id.replace(/^0+(?=\d+$)/, '') : id).toUpperCase();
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
