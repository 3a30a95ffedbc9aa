import { roleOf } from '../cells/headers.js';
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

const SAYS_LITTLE = ['unknown', 'id', 'time', 'clock'];

/**
 * One header from two rows, of which the `main` one has the periods or the most to say. The other may be a title, so
 * it only speaks where the main one does not.
 */
export function withLabels(
  upper: string[],
  lower: string[],
  periods: number[] | undefined,
  main: 'upper' | 'lower',
): string[] {
  const isPeriod = new Set(periods);
  return Array.from(
    { length: main === 'lower' && !periods ? lower.length : Math.max(upper.length, lower.length) },
    (_, column) => {
      const [high, low] = [upper[column] ?? '', lower[column] ?? ''];
      if (isPeriod.has(column) || high === low) return main === 'upper' ? high : low;
      const isTitle = column === 0 && ['other', 'quantity', 'total'].includes(roleOf(high));
      if (high === '' || isTitle || yearIn(high) || isCalendar(high)) return low;
      if (low === '') return periods || main === 'upper' || roleOf(high) !== 'unknown' ? high : low;
      if (!periods && main === 'lower') return low;
      const both = `${high} ${low}`;
      if (
        ['leadTime', 'price', 'item', 'other'].includes(roleOf(both)) &&
        (periods || roleOf(high) === 'other' || SAYS_LITTLE.includes(roleOf(low)))
      )
        return both;
      return SAYS_LITTLE.includes(roleOf(low)) ? high : low;
    },
  );
}
