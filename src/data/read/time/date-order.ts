import { InputError } from '../../../errors.js';
import type { DateOrder } from '../../history.js';
import { Doubt } from '../doubt.js';
import { cellAt, type Place } from '../wording.js';
import { dayOf, fullYear, isoDate } from './days.js';
import { isEvenlySpaced, sortedDistinct } from './spacing.js';

export interface Triple {
  parts: [number, number, number];
  dotted: boolean;
  place: Place;
}

export function dayOfTriple([a, b, c]: Triple['parts'], order: DateOrder): number | undefined {
  if (order === 'year-first') return dayOf(fullYear(a), b, c);
  return order === 'day-first' ? dayOf(fullYear(c), b, a) : dayOf(fullYear(c), a, b);
}

function spanOf(days: number[]): number {
  const sorted = sortedDistinct(days);
  return sorted[sorted.length - 1] - sorted[0];
}

function impossible(triples: Triple[], given: DateOrder | undefined): InputError {
  const firstFault = (order: DateOrder): Triple =>
    triples.find(({ parts }) => dayOfTriple(parts, order) === undefined) as Triple;
  if (given) {
    return new InputError(
      `Cell ${cellAt(firstFault(given).place)} is no date when read ${given}. Correct it, or change \`dateOrder\`.`,
    );
  }
  const never = triples.find(
    ({ parts }) => (dayOfTriple(parts, 'day-first') ?? dayOfTriple(parts, 'month-first')) === undefined,
  );
  if (never) return new InputError(`Cell ${cellAt(never.place)} is not a date in the calendar. Correct it.`);
  return new InputError(
    `Cell ${cellAt(firstFault('month-first').place)} has its day first and cell ${cellAt(firstFault('day-first').place)} its month. Write all dates one way.`,
  );
}

/** The one order in which all of a file's dates like 01/02/2024 make sense. */
export function findDateOrder(triples: Triple[], given: DateOrder | undefined): DateOrder {
  const orders: DateOrder[] = given ? [given] : ['day-first', 'month-first', 'year-first'];
  let readings = orders
    .map((order) => ({ order, days: triples.map(({ parts }) => dayOfTriple(parts, order)) }))
    .filter((reading): reading is { order: DateOrder; days: number[] } => !reading.days.includes(undefined));
  if (readings.length === 0) throw impossible(triples, given);

  // Nearly any 15/01/24 could be year-first, which is rare, so that must at least bring the dates closer together.
  const spans = readings.map(({ days }) => spanOf(days));
  readings = readings.filter(
    ({ order }, at) => order !== 'year-first' || spans.every((span, other) => other === at || spans[at] < span),
  );
  const [first] = readings;
  if (readings.every(({ days }) => days.every((day, at) => day === first.days[at]))) return first.order;
  // No country writes the month first with dots.
  if (first.order === 'day-first' && triples.every(({ dotted, parts }) => dotted && parts[2] > 99)) return first.order;
  const even = readings.filter(({ days }) => isEvenlySpaced(days));
  if (even.length === 1 && triples.length >= 4) return even[0].order;

  const second = readings.findLast(({ days }) => days.some((day, at) => day !== first.days[at])) ?? first;
  const at = first.days.findIndex((day, index) => day !== second.days[index]);
  throw new Doubt(
    `Cell ${cellAt(triples[at].place)} may be ${isoDate(first.days[at])} or ${isoDate(second.days[at])}, and no other date settles it.`,
    readings.map(({ order }) => ({ dateOrder: order })),
  );
}
