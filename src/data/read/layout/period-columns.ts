import { roleOf } from '../cells/headers.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { type Row, textOf } from '../source/table.js';
import { daysIn } from '../time/spacing.js';
import { parseStamp, type Stamp, withoutClock } from '../time/stamp.js';

export const stampOf = (text: string): Stamp | undefined => parseStamp(withoutClock(text));

/** A date or a month, as opposed to a number or a code that might count periods. */
export function isCalendar(text: string): boolean {
  const kind = text === '' || isNumber(text) ? undefined : stampOf(text)?.kind;
  return kind === 'date' || kind === 'triple' || kind === 'month';
}

function familyOf(stamp: Stamp): string {
  if (stamp.kind === 'triple') return 'date day';
  return stamp.kind === 'date' || stamp.kind === 'counter' ? `${stamp.kind} ${stamp.unit ?? ''}` : stamp.kind;
}

/** Bare numbers are a header only where a row of demand would hardly look the same. */
function countsPeriods(values: number[], labels: string[]): boolean {
  const steps = values.slice(1).map((value, at) => value - values[at]);
  if (!steps.every((step) => step !== 0)) return false;
  const named = labels.some((text) => text !== '' && roleOf(text) !== 'unknown');
  const byOne = steps.filter((step) => Math.abs(step) === 1).length >= 0.7 * steps.length;
  const oneWay = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  const large = values.every((value) => value >= 1900);
  if (named) return byOne || large;
  return (
    (byOne && (values.length >= 6 || large)) || (labels.length > 0 && labels[0] === '' && (byOne || (large && oneWay)))
  );
}

/** The columns whose headers are periods, if `cells` is the header of a wide table and `below` its first rows. */
export function periodColumns(cells: string[], below: Row[]): number[] | undefined {
  const stamps = cells.map((text) => (text === '' ? undefined : stampOf(text)));
  const families = new Map<string, number[]>();
  for (const [column, stamp] of stamps.entries()) {
    if (!stamp) continue;
    const family = familyOf(stamp);
    families
      .set(family, families.get(family) ?? [])
      .get(family)
      ?.push(column);
  }
  // Quarters and years among months are subtotals, and the months outnumber them.
  const fineness = (columns: number[]): number => {
    const stamp = stamps[columns[0]];
    return stamp?.kind === 'date' ? daysIn[stamp.unit] : 0;
  };
  const [columns] = [...families.values()].sort((a, b) => b.length - a.length || fineness(a) - fineness(b));
  if (!columns) return undefined;
  const kind = stamps[columns[0]]?.kind;
  // "latest" goes with "1 month ago".
  const chosen =
    kind === 'counter'
      ? [...new Set([...columns, ...(families.get('counter ') ?? [])])].sort((a, b) => a - b)
      : columns;
  // R calls every column V1, V2 and so on, that of the names too.
  const isName = ({ cells }: Row): boolean => !isNumber(cells[0]) && !isMissing(textOf(cells[0]));
  if (kind === 'counter' && chosen[0] === 0 && below.length > 0 && below.slice(0, 5).every(isName)) chosen.shift();
  if (chosen.length < 2) return undefined;

  const beneath = below.slice(0, 5).flatMap((row) => chosen.slice(0, 50).map((column) => textOf(row.cells[column])));
  const filled = beneath.filter((text) => text !== '');
  if (filled.filter(isCalendar).length > filled.length / 2) return undefined;
  if (kind !== 'number' && kind !== 'counter') return chosen;

  const labels = cells.slice(0, chosen[0]);
  const hasItems = labels.some((text) => ['item', 'id', 'name'].includes(roleOf(text)));
  // Beside a column of dates, P1 and 1001 name products.
  const timeRunsDown = labels.some(
    (text, column) => roleOf(text) === 'time' || isCalendar(text) || isCalendar(textOf(below[0]?.cells[column])),
  );
  if (timeRunsDown && !hasItems && !labels.some((text) => /^(year|jahr)$/i.test(text))) return undefined;
  if (kind === 'counter') return chosen;
  return countsPeriods(
    chosen.map((column) => Number(withoutClock(cells[column]))),
    labels,
  )
    ? chosen
    : undefined;
}
