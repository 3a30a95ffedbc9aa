import { InputError } from '../../../errors.js';
import { listed } from '../wording.js';
import { type Column, labelsOf } from './columns.js';

/** How many different combinations of cells the sampled rows have in these columns. */
export function combinations(columns: Column[]): number {
  return new Set(columns[0]?.texts.map((_, row) => columns.map(({ texts }) => texts[row]).join('\0'))).size;
}

export const inFileOrder = (columns: Column[]): Column[] => columns.toSorted((a, b) => a.index - b.index);

/**
 * The columns that name the item of a long table's row, out of those still `free`.
 * They are `guessed` when no header says so.
 */
export function findKeyColumns(
  free: Column[],
  time: Column[],
  transactions: boolean,
): { keys: Column[]; guessed: boolean } {
  const withRole = (role: Column['role']): Column[] =>
    free.filter((column) => column.role === role && column.filled.length > 0);
  const repeats = ({ filled }: Column): boolean => new Set(filled).size < filled.length;
  // A bare "id" that differs on every row numbers the rows.
  const ids = withRole('id').filter((column) => repeats(column) || !column.numeric);
  const items = withRole('item').toSorted((a, b) => new Set(b.filled).size - new Set(a.filled).size);
  const lead = items[0] ?? ids.find(repeats) ?? withRole('name')[0] ?? ids[0];
  const named = [...(lead ? [lead] : []), ...withRole('place')];
  const unknown = withRole('unknown');
  const keys = lead ? named : [...named, ...unknown.filter(({ numeric }) => !numeric).slice(0, 1)];

  // In a table of periods, any column that parts rows of one item and period belongs to the key.
  const rows = time[0]?.texts.length ?? 0;
  const others = [...items, ...unknown].filter(
    (column) => !keys.includes(column) && new Set(column.texts).size <= rows / 2,
  );
  const apart = (extra: Column[]): number => combinations([...time, ...keys, ...extra]);
  if (!transactions && rows > 0 && apart([]) < 0.8 * rows) {
    const enough = (extra: Column[]): boolean => apart(extra) >= 0.99 * rows - 1 && apart(extra) > apart([]);
    const words = others.filter(({ numeric }) => !numeric);
    const alone = [...words, ...others].find((column) => enough([column]));
    keys.push(...(alone ? [alone] : enough(words) ? words : []));
  }
  const guessed = named.length === 0 && keys.length > 0;
  const rivals = unknown.filter((column) => !column.numeric && combinations([...keys, column]) > combinations(keys));
  if (guessed && rivals.length > 0) {
    throw new InputError(
      `Columns ${listed(labelsOf(inFileOrder([...keys, ...rivals])))} may each name the item. Choose with \`idColumns\`.`,
    );
  }
  return { keys: inFileOrder(keys), guessed };
}
