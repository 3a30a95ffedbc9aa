import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { parseNumber } from '../cells/numbers.js';
import { vocabulary, wordsOf } from '../cells/vocabulary.js';
import type { Column } from '../layout/columns.js';
import type { Plan } from '../layout/plan.js';
import { type Cell, textOf } from '../source/table.js';
import { cellAt, type Place } from '../wording.js';

const MOST_KINDS = 12;

function kindOf(text: string): 'demand' | 'other' | undefined {
  const words = wordsOf(text);
  const has = (...lists: ReadonlySet<string>[]): boolean => words.some((word) => lists.some((list) => list.has(word)));
  if (words.length > 3) return undefined;
  if (/^(in|out)$/i.test(text)) return /in/i.test(text) ? 'other' : 'demand';
  if (has(vocabulary.otherRows, vocabulary.price, vocabulary.leadTime)) return 'other';
  return has(vocabulary.demandRows, ...vocabulary.quantity.slice(0, 3)) ? 'demand' : undefined;
}

function watch(column: Column, demandColumns: Column[]): (cells: readonly Cell[], row: number) => void {
  const kinds = new Map<Cell, ReturnType<typeof kindOf>>();
  let demand: string | undefined;
  let other: Place | undefined;
  return (cells, row) => {
    const cell = cells[column.index];
    if (!kinds.has(cell) && kinds.size <= 10 * MOST_KINDS) kinds.set(cell, kindOf(textOf(cell)));
    const kind = kinds.get(cell);
    if (kind === 'demand') demand ??= textOf(cell);
    // A return written as a negative is netted, and so does no harm.
    if (kind === 'other' && demandColumns.some(({ index }) => (parseNumber(textOf(cells[index]))?.value ?? 0) > 0)) {
      other ??= { row, column: column.index, text: textOf(cell) };
    }
    if (demand === undefined || other === undefined) return;
    throw new InputError(
      `Cell ${cellAt(other)} marks a row that may not be demand. Say which rows are with \`onlyRows\`, such as ${show(`${column.label}=${demand}`)}; commas part several values.`,
    );
  };
}

/** Checks for columns that part rows of sales from rows of prices, forecasts or receipts, which must not be added. */
export function kindChecks(plan: Plan, { returns }: ReadOptions): ReturnType<typeof watch>[] {
  if (returns === 'demand') return [];
  const demandColumns = plan.layout === 'wide' ? plan.periods : plan.quantities;
  return plan.undecided
    .filter(({ index }) => index !== plan.filter?.column.index)
    .filter(({ role, numeric }) => !numeric && !['item', 'id', 'name', 'place', 'time'].includes(role))
    .filter(({ header }) => !/pay|channel|promo|categor/i.test(header))
    .filter(({ filled }) => filled.length > 0 && new Set(filled).size <= MOST_KINDS)
    .map((column) => watch(column, demandColumns));
}
