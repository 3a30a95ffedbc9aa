import { InputError } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import type { Table } from '../source/table.js';
import { type Column, columnsOf, type GivenColumns, givenColumns } from './columns.js';
import { findHeading, type Heading, refuseTruths } from './heading.js';
import { demandColumnsOf, type Plan } from './plan.js';
import { planTall } from './plan-tall.js';
import { planWide } from './plan-wide.js';
import { refuseHourColumns } from './quantity-column.js';
import { rowFilter } from './row-filter.js';
import { findTimeColumns } from './time-columns.js';

const TALL_OPTIONS = ['dateColumn', 'monthColumn', 'weekColumn', 'quantityColumn', 'itemColumns', 'countRows'] as const;

/** One row of numbers, or rows that each have a name of their own and then numbers. */
function isWideWithoutHeader({ row, body }: Heading, given: GivenColumns): boolean {
  const numbers = given.free.filter(({ numeric }) => numeric).length;
  if (row > 0 || numbers < 2 || findTimeColumns(given)) return false;
  const names = given.ids?.[0] ?? given.free.find(({ numeric }) => !numeric);
  return body.length === 1 || (names !== undefined && new Set(names.texts).size === body.length);
}

/** Of several, a price per unit is likelier meant than a cost. */
function attributeColumn(free: Column[], role: 'price' | 'leadTime'): Column | undefined {
  const named = free.filter((column) => column.role === role && column.filled.some((text) => /\d/.test(text)));
  // "Price Jan 2024" is one of a row of prices, and "Lead time sd" is not the lead time.
  const plain = named.filter(({ header }) => !/\d|\b(sd|std|var|variance)\b/i.test(header));
  return plain.find(({ header }) => /unit|pri|prei/i.test(header)) ?? plain[0];
}

/** Decides from a table's first rows which cells hold what. */
export function findPlan(table: Table, options: ReadOptions): Plan {
  if (table.sample.length === 0) throw new InputError('The file is empty. It needs at least one column of demand.');
  const found = findHeading(table, options.headerRow);
  if (found.body.length === 0)
    throw new InputError(
      `Nothing follows the header in row ${found.row}. ${options.headerRow ? 'Check `headerRow`.' : 'It needs rows of demand.'}`,
    );
  const filter = options.onlyRows ? rowFilter(columnsOf(found), options.onlyRows) : undefined;
  const kept = found.body.filter(({ cells }) => filter?.keeps(cells));
  // The rows to keep may all lie beyond the sample.
  const heading = kept.length > 0 ? { ...found, body: kept } : found;
  const columns = columnsOf(heading);
  const given = givenColumns(columns, options);
  const tallOption = TALL_OPTIONS.find((option) => options[option]);
  if (options.layout === 'wide' && tallOption) {
    throw new InputError(
      `\`layout\` wide takes its periods from the header, so it has no \`${tallOption}\`. Leave one out.`,
    );
  }
  if (!given.quantities && !given.items && options.layout !== 'wide') refuseHourColumns(given.free);
  const wide = options.layout
    ? options.layout === 'wide'
    : !tallOption && (heading.periods !== undefined || isWideWithoutHeader(heading, given));
  const plan = wide ? planWide(heading, columns, given) : planTall(heading, columns, given, options);
  const demand = demandColumnsOf(plan);
  if (!demand.some(({ numeric }) => numeric)) refuseTruths(demand.slice(0, 20).flatMap(({ filled }) => filled));
  if (given.inStock && (plan.layout === 'wide' || plan.layout === 'columns')) {
    throw new InputError(
      '`inStockColumn` needs a row for each item and period. Give the marks in a file of their own as `inStock`.',
    );
  }
  if (plan.layout === 'columns') return { ...plan, filter };
  return {
    ...plan,
    filter,
    inStock: given.inStock,
    leadTime: given.leadTime ?? attributeColumn(given.free, 'leadTime'),
    price: given.price ?? attributeColumn(given.free, 'price'),
  };
}
