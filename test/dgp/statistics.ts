import { expect } from 'vitest';

export const total = (values) => values.reduce((sum, value) => sum + value, 0);

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The sample's mean lies within 4.5 standard errors of `expected`, and those errors are small enough to mean something. */
export function expectMean(values, expected, mostError = 0.05 * Math.abs(expected)) {
  const mean = total(values) / values.length;
  const error = Math.sqrt(total(values.map((value) => (value - mean) ** 2))) / values.length;
  expect(error).toBeLessThanOrEqual(mostError);
  expect(Math.abs(mean - expected)).toBeLessThanOrEqual(4.5 * error);
}

/** Pearson's statistic as a standard normal score, by Wilson and Hilferty's cube root. */
export function chiSquareScore(counts, expected) {
  const freedom = counts.length - 1;
  const statistic = total(counts.map((count, bin) => (count - expected[bin]) ** 2 / expected[bin]));
  return (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}
