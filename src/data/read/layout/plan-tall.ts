import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { isPlainQuantity, namesTotal, quantityRank } from '../cells/headers.js';
import { headerWords, isKnown } from '../cells/vocabulary.js';
import { listed } from '../wording.js';
import { type Column, type GivenColumns, labelsOf } from './columns.js';
import { refuseFiscalYears } from './fiscal-rows.js';
import type { Heading } from './heading.js';
import { combinations, findKeyColumns } from './key-columns.js';
import type { TallPlan } from './plan.js';
import { findTimeColumns, type TimeColumns } from './time-columns.js';

const VAGUE_RANK = 3;

/** A column of invoice numbers, kinds of movement or times of day. */
const marksTransactions = ({ role, header, filled }: Column): boolean =>
  role === 'document' ||
  (role === 'unknown' && /transaction|movement|bewegung/i.test(header) && /type|art/i.test(header)) ||
  (new Set(filled).size > 1 && filled.every((text) => /^\d\d?:\d\d/.test(text)));

/** The numeric columns that may be the demand. A price, a lead time or a stock level is never among them. */
function quantityCandidates(free: Column[], time: TimeColumns | undefined): Column[] {
  const named = free.filter(
    ({ role, numeric, header }) =>
      role === 'quantity' && (numeric || (quantityRank(header) < 2 && isPlainQuantity(header))),
  );
  const best = Math.min(...named.map(({ header }) => quantityRank(header)));
  const surest = named.filter(({ header }) => quantityRank(header) === best);
  const numbers = surest.filter(({ numeric }) => numeric);
  const unknown = free.filter(({ role, numeric }) => role === 'unknown' && numeric);
  // Prophet and Nixtla always call the time ds and the series y.
  const conventional = time?.columns[0].header.toLowerCase() === 'ds' && surest.length === 1;
  if (best < VAGUE_RANK && !surest.some(({ header }) => isPlainQuantity(header))) {
    return named.filter(({ header }) => quantityRank(header) < VAGUE_RANK);
  }
  if (best < VAGUE_RANK || conventional) return numbers.length > 0 ? numbers : surest;
  const vague = [...surest, ...unknown].sort((a, b) => a.index - b.index);
  return vague.length > 0 ? vague : free.filter(({ role, numeric }) => role === 'total' && numeric);
}

function refuseQuantities(candidates: Column[], columns: Column[], mayBeItems: boolean): never {
  if (candidates.length === 0) {
    throw new InputError(
      `None of the columns ${listed(labelsOf(columns))} is plainly the demand. Name it with \`quantityColumn\`, or set \`headerRow\` or \`delimiter\` if those are not the columns.`,
    );
  }
  const other = mayBeItems ? 'columns if each is an item' : 'wide if each is a period';
  throw new InputError(
    `Columns ${listed(labelsOf(candidates))} may each be the demand. Choose one with \`quantityColumn\`, or set \`layout\` to ${other}.`,
  );
}

/**
 * Any numeric column is an item here, unless its header says that it is something else.
 * When the user has `stated` the layout, one word is not enough to say so: "Chicken stock" is an item.
 */
function itemColumns(free: Column[], time: TimeColumns | undefined, stated: boolean): Column[] {
  const isItem = ({ role, header }: Column): boolean =>
    role === 'unknown' ||
    role === 'quantity' ||
    (stated &&
      ['other', 'time', 'total'].includes(role) &&
      namesTotal(header) !== 'surely' &&
      !headerWords(header).every(isKnown));
  const items = free.filter(
    (column) => isItem(column) && (column.numeric || (column.filled.length === 0 && column.header !== '')),
  );
  if (items.length > 1 && items.every(({ header }) => /^(19|20)\d\d$/.test(header)) && time?.unit) {
    throw new InputError(
      `Columns ${listed(labelsOf(items))} look like years of one item. Stack them under a Year column, or turn the table so that each year is a row.`,
    );
  }
  return items;
}

export function planTall(heading: Heading, columns: Column[], given: GivenColumns, { layout }: ReadOptions): TallPlan {
  const time = findTimeColumns(given);
  const free = given.free.filter((column) => !time?.columns.includes(column));
  const transactions = layout === 'log' || free.some(marksTransactions);
  const shared = { heading, columns, undecided: given.free, time, transactions };
  const candidates = given.quantity ? [given.quantity] : quantityCandidates(free, time);

  const hasKeys =
    given.ids !== undefined ||
    free.some(
      ({ role, numeric, filled }) =>
        filled.length > 0 && (['item', 'name', 'place'].includes(role) || (role === 'unknown' && !numeric)),
    );
  const onceEach = time !== undefined && combinations(time.columns) >= 0.9 * heading.body.length - 1;
  const mayBeItems = !hasKeys && (onceEach || !time);
  // Beside "value", another column is as likely a temperature as an item.
  const allUnnamed = !candidates.some(
    ({ role, header }) => role === 'quantity' && header.length > 1 && isPlainQuantity(header),
  );
  if (
    layout === 'columns' ||
    (!layout &&
      mayBeItems &&
      time &&
      candidates.length > 1 &&
      allUnnamed &&
      candidates.some(({ role }) => role === 'unknown'))
  ) {
    const quantities = given.quantity ? [given.quantity] : itemColumns(free, time, layout !== undefined);
    if (quantities.length === 0) refuseQuantities([], columns, true);
    return { ...shared, layout: 'columns', keys: [], keysGuessed: false, quantities };
  }
  if (candidates.length !== 1) refuseQuantities(candidates, columns, mayBeItems);

  const rest = free.filter((column) => column !== candidates[0]);
  const found = layout === 'single' || given.ids ? undefined : findKeyColumns(rest, time?.columns ?? [], transactions);
  const keys = given.ids ?? found?.keys ?? [];
  if (layout === 'single' && given.ids)
    throw new InputError('`layout` single reads one item, so it takes no `idColumns`. Leave one out.');
  if (!time && layout === 'log')
    throw new InputError('A log needs a date on each row, and no column has dates. Name it with `dateColumn`.');
  if (!time && keys.length > 0 && heading.body.length > 1 && combinations(keys) === heading.body.length) {
    throw new InputError(
      `Column ${show(keys[0].label)} differs on every row and no column has dates, so each item would have one period. Name the time with \`dateColumn\`, or set \`layout\` to single if the rows are one item's periods.`,
    );
  }
  refuseFiscalYears(heading, time, keys);
  return {
    ...shared,
    layout: keys.length > 0 ? 'long' : 'single',
    keys,
    keysGuessed: found?.guessed ?? false,
    quantities: candidates,
  };
}
