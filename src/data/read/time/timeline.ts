import { InputError } from '../../../errors.js';
import type { DateOrder, PeriodLength, Reading, ReadOptions } from '../../history.js';
import { cellAt, counted } from '../wording.js';
import { firstDayOf, isoDate, isoDay, mondayOf, monthOf } from './days.js';
import type { TimeLabels } from './labels.js';
import { type Moments, momentsOf } from './moments.js';
import { daysIn, monthsIn, sortedDistinct, spacingOf } from './spacing.js';
import { refuseStrays } from './strays.js';

const BEFORE = -1;
export const AFTER = -2;

/** The file's periods, counted from 0. */
export interface Timeline {
  periods: number;
  /** The period of a label. It is BEFORE or AFTER, both negative, if `fromDate` or `toDate` leaves it out. */
  periodOf(label: number): number;
  /** A label's time, before any adding up to longer periods. */
  momentOf(label: number): number;
  dateOf?: (period: number) => string;
  /** The period of any day, which is negative if the file does not cover it. Only with dates. */
  periodHolding?: (day: number) => number;
  periodLength?: PeriodLength;
  /** Shorter periods were added up on request. */
  merged: boolean;
  /** How many of the file's own periods make one. */
  ownPerPeriod: number;
  dateOrder?: DateOrder;
  /** Set when the order was not found from the labels. */
  timeOrder?: Reading['timeOrder'];
  notes: string[];
}

interface Grid {
  periodOf(moment: number): number;
  startOf(period: number): number;
}

/** Periods of `length` from the one that holds `first`. A file's `own` periods keep its weekday or fiscal year. */
function gridOf(first: number, length: PeriodLength, own: boolean): Grid {
  const months = monthsIn[length];
  if (months) {
    const origin = own ? monthOf(first) : monthOf(first) - (monthOf(first) % months);
    return {
      periodOf: (day) => Math.floor((monthOf(day) - origin) / months),
      startOf: (period) => firstDayOf(origin + period * months),
    };
  }
  const days = daysIn[length];
  const origin = own || days === 1 ? first : mondayOf(first);
  return {
    periodOf: (day) => (own ? Math.round : Math.floor)((day - origin) / days),
    startOf: (period) => origin + period * days,
  };
}

function refuseSplitting(own: PeriodLength, asked: PeriodLength): void {
  if (daysIn[asked] >= daysIn[own]) return;
  throw new InputError(
    `The file has one figure a ${own}, which cannot be split to give \`periodLength\` ${asked}. Choose ${own} or longer; if its rows are transactions, set \`layout\` to log.`,
  );
}

function datedTimeline(moments: Moments, labels: TimeLabels, options: ReadOptions, transactions: boolean): Timeline {
  const [from, to] = [isoDay(options.fromDate) ?? -Infinity, isoDay(options.toDate) ?? Infinity];
  const all = sortedDistinct(moments.values);
  const days = all.filter((day) => day >= from && day <= to);
  if (days.length === 0) {
    throw new InputError(
      `The file runs from ${isoDate(all[0])} to ${isoDate(all[all.length - 1])}, and none of it lies between \`fromDate\` and \`toDate\`. Widen them.`,
    );
  }
  refuseStrays(days, moments, labels.places, options);
  const stated = moments.unit ?? 'day';
  // A handful of transactions may fall on one weekday by chance.
  const byChance = transactions && (days.length < 6 || options.periodLength === 'day');
  const spacing = byChance ? 'day' : spacingOf(days);
  const own =
    stated === 'week' || daysIn[spacing] < daysIn[stated] || (stated !== 'day' && days.length < 4) ? stated : spacing;
  const length = options.periodLength ?? own;
  refuseSplitting(own, length);
  const merged = length !== own;
  const grid = gridOf(days[0], length, !merged);
  const last = days[days.length - 1];
  const periods = grid.periodOf(last) + 1;
  if (labels.across && !options.periodLength && periods > 2 * days.length) {
    throw new InputError(
      `The ${counted(days.length, 'date')} from cell ${cellAt(labels.places[0])} on are not evenly spaced. Set \`periodLength\` to the length of one period.`,
    );
  }

  const notes = moments.note ? [moments.note] : [];
  if (merged) {
    const margin = daysIn[own] * 1.1 - 0.1;
    const partial = [
      days[0] - grid.startOf(0) >= margin && 'first',
      grid.startOf(periods) - last > margin && 'last',
    ].filter(Boolean);
    notes.push(`Each ${length} adds up the ${own}s dated in it.`);
    if (partial.length > 0)
      notes.push(
        `The file covers only part of its ${partial.join(' and ')} ${length}; \`fromDate\` and \`toDate\` cut it.`,
      );
  }
  const dates: string[] = [];
  const periodOfLabel = moments.values.map((day) => (day < from ? BEFORE : day > to ? AFTER : grid.periodOf(day)));
  return {
    periods,
    periodOf: (label) => periodOfLabel[label],
    momentOf: (label) => moments.values[label],
    dateOf(period) {
      dates[period] ??= isoDate(grid.startOf(period));
      return dates[period];
    },
    periodHolding(day) {
      const nearest = grid.periodOf(day);
      const period = grid.startOf(nearest) > day ? nearest - 1 : nearest;
      return period < periods ? period : AFTER;
    },
    periodLength: length,
    merged,
    ownPerPeriod: daysIn[length] / daysIn[own],
    dateOrder: moments.dateOrder,
    notes,
  };
}

function countedTimeline(moments: Moments, labels: TimeLabels, options: ReadOptions): Timeline {
  const { timeOrder, periodLength = moments.unit } = options;
  const rises = moments.values[0] <= moments.values[moments.values.length - 1];
  const values =
    timeOrder && rises !== (timeOrder === 'oldest-first') ? moments.values.map((value) => -value) : moments.values;
  const sorted = sortedDistinct(values);
  refuseStrays(sorted, { ...moments, values }, labels.places, options);
  const group = moments.unit && periodLength ? daysIn[periodLength] / daysIn[moments.unit] : 1;
  if (!Number.isInteger(group)) {
    throw new InputError(
      `The file counts ${moments.unit}s without dates, and a ${periodLength} is not a whole number of them. Choose another \`periodLength\`.`,
    );
  }
  const periodOf = (value: number): number => Math.floor((value - sorted[0]) / group);
  const span = sorted[sorted.length - 1] - sorted[0] + 1;
  const short = span % group === 0 ? '' : `; the last has only ${span % group}`;
  return {
    periods: Math.ceil(span / group),
    periodOf: (label) => periodOf(values[label]),
    momentOf: (label) => values[label],
    periodLength,
    merged: group > 1,
    ownPerPeriod: group,
    timeOrder,
    notes:
      group > 1
        ? [`Each ${periodLength} adds up ${group} ${moments.unit}s${short}.`]
        : moments.note
          ? [moments.note]
          : [],
  };
}

/** What a file says about time. With no labels, a value's label is its position among `positions`. */
interface Times {
  labels?: TimeLabels;
  positions: number;
  statedLength?: PeriodLength;
  transactions: boolean;
}

export function timelineOf({ labels, positions, statedLength, transactions }: Times, options: ReadOptions): Timeline {
  const moments = labels && momentsOf(labels, options);
  if (labels && moments?.dated)
    return datedTimeline({ ...moments, unit: statedLength ?? moments.unit }, labels, options, transactions);
  if (options.fromDate || options.toDate) {
    throw new InputError('`fromDate` and `toDate` need dates, and this file only counts its periods. Leave them out.');
  }
  if (labels && moments) return countedTimeline(moments, labels, options);
  if (statedLength && options.periodLength && options.periodLength !== statedLength) {
    throw new InputError(
      `The file has one figure a ${statedLength} and no dates to add them up by. Leave out \`periodLength\`.`,
    );
  }
  const { timeOrder = 'oldest-first', periodLength = statedLength } = options;
  const periodOf = (position: number): number => (timeOrder === 'oldest-first' ? position : positions - 1 - position);
  const notes = options.timeOrder
    ? []
    : ['Nothing marks the periods, so the first value is taken as the oldest; `timeOrder` reverses that.'];
  return {
    periods: positions,
    periodOf,
    momentOf: periodOf,
    periodLength,
    merged: false,
    ownPerPeriod: 1,
    timeOrder,
    notes,
  };
}
