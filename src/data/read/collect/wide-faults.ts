import { InputError } from '../../../errors.js';
import { parseNumber } from '../cells/numbers.js';
import { isCalendar } from '../layout/period-columns.js';
import type { WidePlan } from '../layout/plan.js';
import { type Cell, textOf } from '../source/table.js';
import { cellAt } from '../wording.js';
import type { RunningTotals } from './total-rows.js';

/** A compact pivot table lists each group among its items, with nothing to mark it but the grand total. */
export function refuseSubtotals(
  { periods }: WidePlan,
  totals: RunningTotals,
  cells: readonly Cell[],
  row: number,
): void {
  const stated = Float64Array.from(periods, ({ index }) => parseNumber(textOf(cells[index]))?.value ?? 0);
  if (!totals.countsTwice(stated)) return;
  throw new InputError(
    `The rows above the total in row ${row} add up to a multiple of it, so some are subtotals. Show the pivot table in tabular form, or leave them out with \`onlyRows\`.`,
  );
}

export function refuseTotalOnTop(totals: RunningTotals): void {
  const row = totals.totalOnTop();
  if (row)
    throw new InputError(`Row ${row} adds up all rows below it. Call it Total, or leave it out with \`onlyRows\`.`);
}

/** The rows under a second header belong to other periods than the first one names. */
export function refuseSecondHeader({ keys, periods }: WidePlan, cells: readonly Cell[], row: number): void {
  const text = textOf(cells[periods[0].index]);
  const name = keys.length > 0 ? textOf(cells[keys[0].index]) : '';
  const headsNames = name !== '' && name === keys[0].header && keys[0].role !== 'unknown';
  if (
    text === '' ||
    !(headsNames || (text.length > 2 && isCalendar(text) && isCalendar(textOf(cells[periods[1]?.index]))))
  )
    return;
  throw new InputError(
    `Cell ${cellAt({ row, column: periods[0].index, text })} heads a second table, with other periods. Put the tables side by side, or each in a file of its own.`,
  );
}
