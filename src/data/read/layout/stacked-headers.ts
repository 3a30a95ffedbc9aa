import { namesThings, roleOf } from '../cells/headers.js';
import { isCalendar, stampOf } from './period-columns.js';

// Pivot tables spread a header over several rows, and write each upper label once, over its first column.

export const yearIn = (text = ''): string | undefined => /^(?:FY ?)?((?:19|20)\d\d)(?:\.0)?$/i.exec(text)?.[1];

/** Completes months or weeks by a row of years among the rows `above` them, nearest first. */
export function withYears(headers: string[], periods: number[], above: string[][]): string[] | undefined {
  const years = above.find((texts) => yearIn(texts[periods[0]]));
  if (!years || periods.some((column) => isCalendar(headers[column]) && /\d/.test(headers[column]))) return undefined;
  const isPeriod = new Set(periods);
  const weekly = periods.some((column) => Number(headers[column]) > 12);
  let year: string | undefined;
  return Array.from({ length: Math.max(headers.length, years.length) }, (_, column) => {
    const header = headers[column] ?? '';
    year = yearIn(years[column]) ?? year;
    if (!isPeriod.has(column)) return header || (above.find((texts) => texts[column])?.[column] ?? '');
    return /^\d+$/.test(header) ? `${year}-${weekly ? 'W' : ''}${header}` : `${year} ${header}`;
  });
}

/** Completes measures that come again under each period, as Qty, Revenue, Qty, Revenue do. */
export function withPeriods(headers: string[], above: string[]): string[] | undefined {
  const quantities = headers.filter((header) => roleOf(header) === 'quantity');
  if (new Set(quantities).size === quantities.length || above.filter(stampOf).length < 2) return undefined;
  let period = '';
  return headers.map((header, column) => {
    if (above[column]) period = stampOf(above[column]) ? above[column] : '';
    return `${header} ${period || (above[column] ?? '')}`.trim();
  });
}

/** The header of a column that has words in both rows: "Lead time" over "(days)", or "Sales" over "Qty". */
function ofBoth(high: string, low: string, isWide: boolean): string {
  const both = `${high} ${low}`;
  // Returns over Qty are no demand. Over a wide table's names such a word is likelier a title.
  if (roleOf(high) === 'other') return isWide ? low : both;
  if (roleOf(both) === 'leadTime' && !namesThings(low)) return both;
  if (!['unknown', 'id', 'time', 'clock'].includes(roleOf(low))) return low;
  return ['item', 'price'].includes(roleOf(both)) ? both : high;
}

/**
 * One header from two rows, of which the `main` one has the periods or the most to say. A row above that may be a
 * title, so over a long table it only fills gaps.
 */
export function withLabels(
  upper: string[],
  lower: string[],
  periods: number[] | undefined,
  main: 'upper' | 'lower',
): string[] {
  const isPeriod = new Set(periods);
  const fillsGaps = main === 'lower' && !periods;
  // As in "Store, Berlin" or "Sales report".
  const opensWithTitle =
    (main === 'lower' && upper.filter(Boolean).length === 2) ||
    ['other', 'quantity', 'total'].includes(roleOf(upper[0] ?? ''));
  const length = fillsGaps ? lower.length : Math.max(upper.length, lower.length);
  return Array.from({ length }, (_, column) => {
    const [high, low] = [upper[column] ?? '', lower[column] ?? ''];
    if (isPeriod.has(column) || high === low) return main === 'upper' ? high : low;
    if (high === '' || (column === 0 && opensWithTitle && main === 'lower') || yearIn(high) || isCalendar(high))
      return low;
    if (fillsGaps) return low === '' && roleOf(high) !== 'unknown' ? high : low;
    return low === '' ? high : ofBoth(high, low, periods !== undefined);
  });
}
