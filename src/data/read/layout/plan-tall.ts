import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { isPlainQuantity } from '../cells/headers.js';
import { listed } from '../wording.js';
import { distinct, isCounter, rowsOf } from './behaviour.js';
import { type Column, type GivenColumns, labelsOf } from './columns.js';
import { refuseFiscalYears } from './fiscal-rows.js';
import type { Heading } from './heading.js';
import { itemColumns } from './item-columns.js';
import { combinations, findKeyColumns, refuseUnusedCodes } from './key-columns.js';
import type { TallPlan } from './plan.js';
import { quantityCandidates, quantityColumn } from './quantity-column.js';
import { findTimeColumns } from './time-columns.js';

/** A column of invoice numbers, kinds of movement or times of day. */
const marksTransactions = ({ role, header, filled }: Column): boolean =>
  role === 'document' ||
  (role === 'unknown' && /transaction|movement|bewegung/i.test(header) && /type|art/i.test(header)) ||
  (new Set(filled).size > 1 && filled.every((text) => /^\d\d?:\d\d/.test(text)));

const mayNameItems = ({ role, numeric, filled }: Column): boolean =>
  filled.length > 0 && (['item', 'name', 'place'].includes(role) || (role === 'unknown' && !numeric));

/** Beside "value", another column is as likely a temperature as an item. */
const areUnnamed = (candidates: Column[]): boolean =>
  candidates.length > 1 &&
  candidates.some(({ role }) => role === 'unknown') &&
  !candidates.some(({ role, header }) => role === 'quantity' && header.length > 1 && isPlainQuantity(header));

export function planTall(heading: Heading, columns: Column[], given: GivenColumns, options: ReadOptions): TallPlan {
  const { layout, countRows = false } = options;
  const time = findTimeColumns(given);
  const free = given.free.filter((column) => !time?.columns.includes(column));
  const transactions = layout === 'log' || countRows || free.some(marksTransactions);
  const clocks = free.filter(({ role }) => role === 'clock');
  const partsPeriods = given.ignored.length > 0 || clocks.length > 0;
  const shared = { heading, columns, undecided: given.free, time, transactions, partsPeriods };
  const rows = rowsOf(heading, time, [...free, ...(given.ids ?? []).map((id): Column => ({ ...id, role: 'item' }))]);
  rows.areTransactions ||= transactions && time !== undefined;
  const stated = given.quantities ?? (countRows ? [] : undefined);
  const candidates = stated ? [] : quantityCandidates(free, time);

  const hasKeys = given.ids !== undefined || free.some(mayNameItems);
  const onceEach = time !== undefined && combinations([...time.columns, ...clocks]) >= 0.9 * heading.body.length - 1;
  const isTill = rows.hasClocks && candidates.some((column) => isCounter(column, rows));
  const mayBeItems = !layout && !hasKeys && !isTill;
  if (given.items || layout === 'columns' || (mayBeItems && onceEach && areUnnamed(candidates))) {
    const quantities = given.items ?? given.quantities ?? itemColumns(free, time, rows, layout !== undefined);
    if (quantities.length === 0)
      throw new InputError(
        `None of the columns ${listed(labelsOf(columns))} is plainly an item. Name them in \`itemColumns\`.`,
      );
    return { ...shared, layout: 'columns', keys: [], guessedKeys: [], quantities };
  }
  const otherwise: ReadOptions[] = mayBeItems && (!time || areUnnamed(candidates)) ? [{ layout: 'columns' }] : [];
  if (!layout && !time && (!hasKeys || distinct(rows.names) === rows.names.length)) otherwise.push({ layout: 'wide' });
  const quantities = stated ?? [quantityColumn(candidates, free, rows, otherwise)];

  if (layout === 'single' && given.ids)
    throw new InputError('`layout` single reads one item, so it takes no `idColumns`. Leave one out.');
  if (!time && (layout === 'log' || countRows))
    throw new InputError('A log needs a date on each row, and no column has dates. Name it with `dateColumn`.');
  const rest = free.filter((column) => !quantities.includes(column));
  const found =
    layout === 'single' || given.ids ? undefined : findKeyColumns(rest, time?.columns ?? [], transactions, rows);
  const keys = given.ids ?? found?.keys ?? [];
  if (!time && keys.length > 0 && heading.body.length > 1 && combinations(keys) === heading.body.length) {
    throw new InputError(
      `Column ${show(keys[0].label)} differs on every row and no column has dates, so each item would have one period. Name the time with \`dateColumn\`, or set \`layout\` to single if the rows are one item's periods.`,
    );
  }
  if (found && keys.length === 0 && (countRows || heading.row === 0)) refuseUnusedCodes(rest, rows);
  refuseFiscalYears(heading, time, keys);
  return {
    ...shared,
    partsPeriods: partsPeriods || quantities.length > 1,
    layout: keys.length > 0 ? 'long' : 'single',
    keys,
    guessedKeys: found?.guessed ?? [],
    quantities,
  };
}
