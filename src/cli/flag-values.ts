import { InvalidArgumentError } from 'commander';
import { seedSchema } from '../dgp/seeds.js';
import { numberInText } from '../validate.js';

export function toNumber(text: string): number {
  const value = numberInText(text);
  if (value !== undefined) return value;
  throw new InvalidArgumentError('Give a number such as 5, 0.25 or 1e6, with a point for decimals and no commas.');
}

/** A number that is no seed is left for the command to refuse. */
export const toSeed = (text: string): number => seedSchema.safeParse(text).data ?? toNumber(text);

export function toList(text: string): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  if (entries.includes('')) throw new InvalidArgumentError('Give a list with a comma between entries, and none empty.');
  return entries;
}

export const toNumbers = (text: string): number[] => toList(text).map(toNumber);
