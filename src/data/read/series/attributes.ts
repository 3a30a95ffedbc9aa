import { show } from '../../../errors.js';
import type { History, PeriodLength } from '../../history.js';
import { unitIn } from '../cells/headers.js';
import type { Collected, Group } from '../collect/collection.js';
import { daysIn } from '../time/spacing.js';
import { counted } from '../wording.js';

/** The lower median: a value that really occurred, whatever the order of the rows. */
function median(values: number[]): number | undefined {
  return values.length > 1 ? Float64Array.from(values).sort()[(values.length - 1) >> 1] : values[0];
}

/** Gives each item the median price and lead time of its rows, and returns what there is to say about them. */
export function attachAttributes(
  items: (History | undefined)[],
  itemOf: Int32Array,
  { columns, collection }: Collected,
  length: PeriodLength | undefined,
): string[] {
  if (columns.price === undefined && columns.leadTime === undefined) return [];
  const groupsOf = items.map((): Group[] => []);
  for (const [at, group] of collection.groups.entries()) groupsOf[itemOf[at]].push(group);
  const headerUnit = unitIn(columns.leadTime ?? '');
  const units = new Set<PeriodLength | undefined>();
  const inPeriods = ([cellUnit, waits]: [PeriodLength | undefined, number[]]): number[] => {
    const unit = cellUnit ?? headerUnit;
    units.add(unit);
    if (unit === undefined) return waits;
    // The allowance lets 31 days be one month, and 92 a quarter.
    const allowance = length && daysIn[length] > 30 && unit === 'day' ? 1 : 0;
    return length
      ? waits.map((wait) => (wait > allowance ? wait - allowance : wait) * (daysIn[unit] / daysIn[length]))
      : [];
  };

  for (const [at, item] of items.entries()) {
    const leadTime = median(groupsOf[at].flatMap(({ leadTimes = [] }) => [...leadTimes].flatMap(inPeriods)));
    const price = median(
      groupsOf[at].length === 1 ? (groupsOf[at][0].prices ?? []) : groupsOf[at].flatMap(({ prices = [] }) => prices),
    );
    if (item && leadTime !== undefined) item.leadTime = Math.max(0, Math.ceil(leadTime - 1e-9));
    if (item && price !== undefined) item.price = price;
  }

  const lacking = (field: 'price' | 'leadTime'): string => {
    const count = items.filter((item) => item && item[field] === undefined).length;
    return count > 0 ? `; none for ${counted(count, 'item')}` : '';
  };
  const several = collection.rows > items.length ? " (each item's median)" : '';
  const notes = columns.price === undefined ? [] : [`Prices from ${show(columns.price)}${several}${lacking('price')}.`];
  if (columns.leadTime === undefined) return notes;
  const stated = [...units].find(Boolean);
  if (stated && !length)
    return [
      ...notes,
      `Lead times in ${show(columns.leadTime)} are in ${stated}s, and are not used until \`periodLength\` says how long a period is.`,
    ];
  const how = stated ? `rounded up to ${length}s` : `taken to be in ${length ?? 'period'}s, as it names no unit`;
  return [...notes, `Lead times from ${show(columns.leadTime)}${several}, ${how}${lacking('leadTime')}.`];
}
