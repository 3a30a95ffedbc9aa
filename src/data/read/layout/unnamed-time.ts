// Time in bare numbers, under no header or one in a language that is not known.
import type { ReadOptions } from '../../history.js';
import { namesThings } from '../cells/headers.js';
import { Doubt } from '../doubt.js';
import { fullYear } from '../time/days.js';
import { sortedDistinct, stepsOf } from '../time/spacing.js';
import { listed } from '../wording.js';
import { distinct } from './behaviour.js';
import { type Column, type GivenColumns, labelsOf, listsItems } from './columns.js';
import { combinations } from './key-columns.js';
import { stampOf } from './period-columns.js';

const holding =
  (form: RegExp) =>
  ({ filled }: Column): boolean =>
    filled.length > 1 && filled.every((text) => form.test(text));

const holdsYears = holding(/^(19[89]|20[0-4])\d(\.0)?$/);
export const holdsCompactDates = holding(/^(19[89]|20[0-4])\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/);
/** 2024 or 202403, which may also be a code or a quantity. */
export const mayHoldTimes = holding(/^(19[89]|20[0-4])\d(0[1-9]|1[0-2])?$/);

/** A column that may hold the months or weeks of a column of years. */
export interface YearAndPart {
  year: Column;
  part: Column;
  unit: 'month' | 'week';
}

/** Undefined unless every cell is a month's name or a number from 1 to `most`. */
function partsIn({ role, header, texts }: Column, most: number): number[] | undefined {
  if (!['unknown', 'time'].includes(role) || namesThings(header)) return undefined;
  const parts: number[] = [];
  for (const text of texts) {
    const stamp = stampOf(text);
    if ((stamp?.kind !== 'number' && stamp?.kind !== 'month') || stamp.value < 1 || stamp.value > most)
      return undefined;
    parts.push(stamp.value);
  }
  return parts;
}

function pairing(year: Column, part: Column): (YearAndPart & { runsOn: boolean; most: number }) | undefined {
  const parts = part === year ? undefined : partsIn(part, 53);
  if (!parts) return undefined;
  const most = Math.max(...parts);
  const unit = most > 12 ? 'week' : 'month';
  const counts = year.texts.map(
    (text, at) => fullYear(Number(text.replace(/^FY/i, ''))) * (unit === 'week' ? 52 : 12) + parts[at],
  );
  const steps = stepsOf(sortedDistinct(counts));
  return { year, part, unit, most, runsOn: steps.length > 1 && steps.every((step) => step === 1) };
}

/** Years with numbers that run on through them without a gap. `named` is a column whose header says "year". */
export function findYearAndPart(
  { free, date, quantities }: GivenColumns,
  named: Column | undefined,
): YearAndPart | undefined {
  if (!named && free.some((column) => column.index === 0 && listsItems(column))) return undefined;
  const unknown = free.filter(({ role }) => role === 'unknown');
  const numbers = free.filter(({ numeric, role }) => numeric && ['unknown', 'quantity'].includes(role));
  const labels = free.filter(({ numeric, role }) => !numeric || ['item', 'id', 'place'].includes(role));
  const tellApart = (...time: Column[]): boolean => combinations([...labels, ...time]) >= 0.8 * time[0].texts.length;
  const leaveDemand = (...time: Column[]): boolean =>
    quantities !== undefined || numbers.some((column) => !time.includes(column));
  const pairsOf = (year: Column) =>
    (date ? [date] : free).flatMap((part) => (leaveDemand(year, part) && pairing(year, part)) || []);

  const year = named ?? unknown.find(holdsYears);
  if (!year) {
    // Only a run through the new year shows numbers such as 23 to be years.
    const short = unknown.slice(0, 8).filter((column) => holding(/^[0-3]\d$/)(column) && distinct(column.filled) > 1);
    return short
      .flatMap(pairsOf)
      .find(({ runsOn, unit, year, part }) => runsOn && unit === 'month' && tellApart(year, part));
  }
  const pairs = pairsOf(year).filter(({ part }) => !named || !part.numeric || !tellApart(year));
  const running = pairs.filter(({ runsOn }) => runsOn);
  const sure = running.filter(({ part }) => tellApart(year, part));
  const dayAfter = ({ part, unit }: YearAndPart): Column | undefined => {
    const day = free.find(({ index }) => index === 2 * part.index - year.index);
    const isDay = day && unit === 'month' && partsIn(day, 31) && leaveDemand(year, part, day);
    return isDay && !tellApart(year, part) ? day : undefined;
  };
  if (sure.length === 1 && !pairs.some(dayAfter)) return sure[0];

  const beside = pairs.filter(({ part }) => Math.abs(part.index - year.index) === 1);
  const likely = [...new Set([...beside.filter(dayAfter), ...(running.length > 0 ? running : beside)])];
  if (likely.length === 0) return undefined;
  const readings = likely.flatMap((pair): ReadOptions[] => {
    const [yearColumn, name, day] = [year.name, pair.part.name, dayAfter(pair)];
    const areQuarters = pair.most <= 4 && distinct(year.filled) > 1;
    const whole = { yearColumn, [areQuarters ? 'dateColumn' : `${pair.unit}Column`]: name };
    return day ? [{ yearColumn, monthColumn: name, dayColumn: day.name }, whole] : [whole];
  });
  throw new Doubt(
    `Columns ${listed(labelsOf([year, ...likely.map(({ part }) => part)]))} look like years and parts of them.`,
    readings,
  );
}
