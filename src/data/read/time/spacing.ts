import type { PeriodLength } from '../../history.js';
import { firstDayOf, monthOf } from './days.js';

export const daysIn: Record<PeriodLength, number> = {
  day: 1,
  week: 7,
  fortnight: 14,
  'four-weeks': 28,
  month: 365.25 / 12,
  quarter: 365.25 / 4,
  year: 365.25,
};

export const monthsIn: Partial<Record<PeriodLength, number>> = { month: 1, quarter: 3, year: 12 };

export function sortedDistinct(values: Iterable<number>): number[] {
  const sorted = Float64Array.from(values).sort();
  return Array.from(sorted.filter((value, at) => at === 0 || value !== sorted[at - 1]));
}

export const stepsOf = (values: readonly number[]): number[] => values.slice(1).map((value, at) => value - values[at]);

/** The period length that sorted, distinct dates keep to. Some periods may be missing. */
export function spacingOf(days: readonly number[]): PeriodLength {
  if (days.length < 2) return 'day';
  const steps = stepsOf(days);
  const months = days.map(monthOf);
  const monthSteps = stepsOf(months);
  const fromStart = days.map((day, at) => day - firstDayOf(months[at]));
  const toEnd = days.map((day, at) => firstDayOf(months[at] + 1) - day);
  const within = (values: number[], slack: number): boolean => {
    const sorted = sortedDistinct(values);
    return sorted[sorted.length - 1] - sorted[0] <= slack;
  };
  // The first or last working day of each month wanders by a few days.
  const slack = days.length >= 4 && steps.some((step) => step !== 28) ? 6 : 0;
  if (!monthSteps.includes(0) && (within(fromStart, slack) || within(toEnd, slack))) {
    if (monthSteps.every((step) => step % 12 === 0)) return 'year';
    return monthSteps.every((step) => step % 3 === 0) ? 'quarter' : 'month';
  }
  for (const length of ['four-weeks', 'fortnight'] as const) {
    if (days.length >= 4 && steps.every((step) => step === daysIn[length])) return length;
  }
  if (steps.every((step) => step % 7 === 0)) return 'week';
  // A weekly figure moves by a day or two around a holiday.
  const mostlyWeekly = steps.filter((step) => step === 7).length >= 0.6 * steps.length;
  return mostlyWeekly && steps.every((step) => step >= 4) ? 'week' : 'day';
}

/** Whether dates follow one another with no period missing. Daily dates may leave out weekends. */
export function isEvenlySpaced(dates: Iterable<number>): boolean {
  const days = sortedDistinct(dates);
  const length = spacingOf(days);
  return stepsOf(days).every((step) => step <= (length === 'day' ? 4 : 1.5 * daysIn[length]));
}
