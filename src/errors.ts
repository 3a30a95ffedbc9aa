/**
 * A mistake in what the caller gave. The message says what was given, what is needed and how to get there.
 * Option names stand in backticks, which lets the command line show the matching flag in their place.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** JSON would show a typed array as an object, and NaN as null. */
function readably(_: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.prototype.slice.call(value, 0, 40);
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

/** A value as an error message shows it: short, on one line, with strings in quotes. */
export function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' && typeof value !== 'string') return String(value);
  try {
    const text = JSON.stringify(value, readably);
    return text.length > 60 ? `${text.slice(0, 57)}...` : text;
  } catch {
    return 'an object';
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
