import { InvalidArgumentError } from 'commander';

/** Stricter than Number(), which reads '' as 0 and '0x10' as 16. */
export function toNumber(text: string): number {
  const plain = text.trim().replace(/(?<=\d)_(?=\d)/g, '');
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw new InvalidArgumentError('Give a number such as 5, 0.25 or 1e6, with a point for decimals and no commas.');
}

export function toList(text: string): string[] {
  const entries = text.split(',').map((entry) => entry.trim());
  if (entries.includes('')) throw new InvalidArgumentError('Give a list with a comma between entries, and none empty.');
  return entries;
}

export const toNumbers = (text: string): number[] => toList(text).map(toNumber);
