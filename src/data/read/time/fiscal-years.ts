import { stepsOf } from './spacing.js';

/**
 * For the months or weeks of one row, as Apr to Mar: whether each lies past the new year.
 * Undefined unless they run on through exactly one new year, forwards or backwards.
 */
export function pastNewYear(parts: number[]): boolean[] | undefined {
  const steps = stepsOf(parts);
  const direction = [1, -1].find((way) => steps.filter((step) => step !== way).length === 1 && steps.includes(way));
  if (!direction || !steps.some((step) => step * direction < -1)) return undefined;
  const opening = direction > 0 ? parts[0] : parts[parts.length - 1];
  return parts.map((part) => part < opening);
}

/** Counts on through the years in 2023 P13, 2024 P1. A year ends with its last period in the file. */
export function countedThroughYears(periods: { year: number; value: number }[]): number[] {
  const lengths = new Map<number, number>();
  for (const { year, value } of periods) lengths.set(year, Math.max(value, lengths.get(year) ?? 0));
  const longest = Math.max(...lengths.values());
  const before = new Map<number, number>();
  for (let year = Math.min(...lengths.keys()), count = 0; year <= Math.max(...lengths.keys()); year++) {
    before.set(year, count);
    // Only some years have a 53rd week. Any other short year has periods missing.
    count += longest === 53 && lengths.get(year) !== 53 ? 52 : longest;
  }
  return periods.map(({ year, value }) => (before.get(year) as number) + value);
}
