import { show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { isCircumstance, namesThings } from '../cells/headers.js';
import { Doubt } from '../doubt.js';
import { dayOfTriple } from '../time/date-order.js';
import { sortedDistinct, spacingOf } from '../time/spacing.js';
import { listed } from '../wording.js';
import { countsEachDay, distinct, grouped, hoursIn, type Rows, serialKindOf } from './behaviour.js';
import { type Column, labelsOf, namesOf } from './columns.js';
import { stampOf } from './period-columns.js';

/** How many different combinations of cells the sampled rows have in these columns. */
export function combinations(columns: Column[]): number {
  return new Set(columns[0]?.texts.map((_, row) => columns.map(({ texts }) => texts[row]).join('\0'))).size;
}

const inFileOrder = (columns: Column[]): Column[] => columns.toSorted((a, b) => a.index - b.index);

/** So few words may as well be the shifts of a day or the ways to pay. */
const FEW_NAMES = 4;

/** Why a column that tells rows apart may yet not name items. Undefined if its header or its cells vouch for it. */
function doubtAbout(column: Column, rows?: Rows): string | undefined {
  const { role, header, filled, numeric } = column;
  const names = [...new Set(filled)];
  if (role !== 'unknown' || names.length < 2) return undefined;
  if (isCircumstance(header)) return 'describe the sales';
  if (namesThings(header)) return undefined;
  if (numeric) {
    const isRagged = rows && distinct(grouped(column.texts.map(Number), rows.days).slice(0, -1).map(distinct)) > 1;
    if (isRagged && countsEachDay(column, rows)) return 'count the receipts of each day';
    const isClock = hoursIn(column) && names.every((name) => Number(name) <= 24 || Number(name) % 5 === 0);
    return isClock ? 'hold hours or shifts' : undefined;
  }
  if (names.every((name) => /^\d\d? ?[-–] ?\d\d?$/.test(name))) return 'hold hours or shifts';
  const areCodes = names.every((name) => /^\S*\d\S*$|^[A-Z]$/.test(name) || namesThings(name));
  return header === '' || areCodes || names.length > FEW_NAMES ? undefined : 'describe the sales, as shifts do';
}

/** Refuses a key with a column that may only part the rows of one item. */
export function refuseUnvouchedKeys(keys: Column[], rows?: Rows): void {
  const unvouched = keys.filter((key) => doubtAbout(key, rows));
  if (unvouched.length === 0) return;
  const choices = keys.reduce<Column[][]>(
    (shorter, key) => [...(unvouched.includes(key) ? shorter : []), ...shorter.map((some) => [...some, key])],
    [[]],
  );
  throw new Doubt(
    unvouched.map((key) => `Column ${show(key.label)} may name items, or only ${doubtAbout(key, rows)}.`).join(' '),
    choices.map((some): ReadOptions => (some.length > 0 ? { idColumns: namesOf(some) } : { layout: 'single' })),
  );
}

/**
 * The columns that name the item of a long table's row, out of those still `free`.
 * Those are `guessed` whose header does not say so.
 */
export function findKeyColumns(
  free: Column[],
  time: Column[],
  transactions: boolean,
  sampled: Rows,
): { keys: Column[]; guessed: Column[] } {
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
  const rivals = unknown.filter((column) => !column.numeric && combinations([...keys, column]) > combinations(keys));
  if (named.length === 0 && keys.length > 0 && rivals.length > 0) {
    const all = inFileOrder([...keys, ...rivals]);
    const likely = all.filter((column) => !isSerial(column.texts, sampled.days));
    const readings = [...likely.slice(0, 4).map((column) => [column]), ...(likely.length > 1 ? [likely] : [])];
    throw new Doubt(
      `Columns ${listed(labelsOf(all))} may each name the item.`,
      readings.map((columns) => ({ idColumns: namesOf(columns) })),
    );
  }
  // A table of weeks or months is hardly kept by shift, so its only column of words names the items.
  const isPlain = keys.length === 1 && !keys[0].numeric && !isCircumstance(keys[0].header) && !areDays(sampled.days);
  if (!isPlain) refuseUnvouchedKeys(inFileOrder(keys), sampled);
  return { keys: inFileOrder(keys), guessed: keys.filter(({ role }) => role === 'unknown' || role === 'id') };
}

/** Transactions that seem to be of one item may name theirs by a number. */
export function refuseUnusedCodes(free: Column[], rows: Rows): void {
  const codes = free.filter(
    (column) =>
      column.role === 'unknown' &&
      distinct(column.filled) > 1 &&
      column.filled.every((text) => /^\d+$/.test(text)) &&
      !serialKindOf(column, rows),
  );
  if (!rows.areTransactions || codes.length === 0) return;
  throw new Doubt(`The numbers in ${listed(labelsOf(codes))} may name items.`, [
    ...codes.map(({ name }) => ({ idColumns: [name] })),
    { layout: 'single' },
  ]);
}

function areDays(labels: string[]): boolean {
  const stamps = [...new Set(labels)].map(stampOf);
  return (['day-first', 'month-first'] as const).every((order) => {
    const days = stamps.flatMap((stamp) =>
      stamp?.kind === 'triple' ? (dayOfTriple(stamp.parts, order) ?? []) : stamp?.kind === 'date' ? stamp.value : [],
    );
    return days.length < stamps.length || spacingOf(sortedDistinct(days)) === 'day';
  });
}

/** Codes such as R-501, none of which comes again on another day. */
function isSerial(texts: string[], days: string[]): boolean {
  const pairs = distinct(texts.map((text, at) => `${text}\0${days[at]}`));
  return distinct(days) > 1 && pairs === distinct(texts) && texts.every((text) => /\d/.test(text));
}
