import { namesTotal } from '../cells/headers.js';
import { isNumber } from '../cells/numbers.js';
import { type Column, labelsOf } from '../layout/columns.js';
import type { WidePlan } from '../layout/plan.js';
import { inFull, inYear } from '../layout/time-columns.js';
import { type Cell, type Table, textOf } from '../source/table.js';
import { TimeLabels } from '../time/labels.js';
import { withoutClock } from '../time/stamp.js';
import type { Collected, Collection } from './collection.js';
import { readAttributes, scanDataRows } from './data-rows.js';
import { UNDATED } from './observations.js';
import { RunningTotals } from './total-rows.js';
import { refuseSecondHeader, refuseSubtotals, refuseTotalOnTop } from './wide-faults.js';
import { nameRows } from './wide-keys.js';

const yearAfter = (year: string): string => inFull(year).replace(/^\d+$/, (digits) => String(Number(digits) + 1));

const textsIn = (columns: Column[], cells: readonly Cell[]): string[] =>
  columns.map(({ index }) => textOf(cells[index]));

function hintOfTotal(labels: Column[], cells: readonly Cell[]): ReturnType<typeof namesTotal> {
  let hint: ReturnType<typeof namesTotal>;
  for (let at = 0; at < labels.length && hint !== 'surely'; at++)
    hint = namesTotal(textOf(cells[labels[at].index])) ?? hint;
  return hint;
}

/** "Average" in a column of descriptions does not make a total of a row that has its own code. */
const hasOwnName = (key: string[]): boolean =>
  Boolean(key[0]) && !namesTotal(key[0]) && !key.some((part) => /total/i.test(part) && namesTotal(part) === 'surely');

export async function collectWide(table: Table, plan: WidePlan, collection: Collection): Promise<Collected> {
  const { heading, periods, keys, year } = plan;
  const labels = plan.labelled ? new TimeLabels(undefined, !year, table.epoch) : undefined;
  const fixed = periods.map(({ header, index }, at) =>
    labels && !year ? labels.add(withoutClock(header), heading.row, index) : at,
  );
  if (labels)
    labels.clocksDiffer = new Set(periods.map(({ header }) => header.slice(withoutClock(header).length))).size > 1;
  const yearPart = periods.length > 13 ? 'week' : periods.length === 13 ? undefined : 'month';
  const values = new Float64Array(periods.length);
  const totals = new RunningTotals(periods.length);
  const years: string[] = [];
  const labelColumns = plan.columns.slice(0, periods[0].index).filter(({ role }) => role !== 'price');

  await scanDataRows(table, plan, collection, (cells, row) => {
    const hint = hintOfTotal(labelColumns, cells);
    let key = textsIn(keys, cells);
    if (hint === 'surely' && !hasOwnName(key)) {
      // The rows also add up to a multiple of their average.
      if (/tot|sum|gesamt/i.test(key.join())) refuseSubtotals(plan, totals, cells, row);
      totals.closeSection();
      return collection.skip('totals', row);
    }
    if (collection.rows > 0) refuseSecondHeader(plan, cells, row);
    if (
      !isNumber(cells[periods[0].index]) &&
      !textsIn(periods, cells).some(isNumber) &&
      (collection.rows === 0 || textsIn(periods, cells).filter(Boolean).length < 3)
    ) {
      return collection.skip('no demand', row);
    }
    for (let at = 0; at < periods.length; at++) {
      const { index } = periods[at];
      values[at] = collection.numbers.quantity(cells[index], row, index);
    }
    const nameless = key[0] === '' && (!plan.keysGiven || key.every((part) => part === ''));
    if (totals.isTotal(values, nameless || hint !== undefined)) {
      totals.closeSection();
      return collection.skip('totals', row);
    }
    const blank = key.includes('')
      ? key.findIndex((part, at) => part === '' && (at === 0 || keys[at].role === 'place'))
      : -1;
    if (nameless || (blank >= 0 && collection.options.blankIds === 'above')) {
      if (!collection.takesItemAbove({ row, column: keys[blank].index, text: '' })) return;
      key = collection.filledFrom(collection.groupCount - 1, key);
    }
    totals.add(values, row);
    const group = collection.addGroup(key, row);
    if (year) years.push(textOf(cells[year.index]));
    let rowLabel = UNDATED;
    for (let at = 0; at < periods.length; at++) {
      if (Number.isNaN(values[at])) continue;
      const label =
        labels && year
          ? labels.indexOf(
              inYear(plan.inNextYear?.[at] ? yearAfter(years[group]) : years[group], periods[at].header, yearPart),
              row,
              year.index,
            )
          : fixed[at];
      if (year && rowLabel === UNDATED) rowLabel = label;
      collection.add(group, label, values[at], row, periods[at].index);
    }
    readAttributes(collection, group, rowLabel, cells, plan);
    collection.rows++;
  });

  refuseTotalOnTop(totals);
  if (plan.inNextYear) collection.remarks.push('Each row is a fiscal year, taken to begin in the year that it names.');
  const { used, ids } = nameRows(plan, collection, years);
  const time = labelsOf(year ? [year, ...periods] : periods);
  const columns = { id: labelsOf(used), time, quantity: [], leadTime: plan.leadTime?.label, price: plan.price?.label };
  return {
    layout: 'wide',
    headerRow: heading.row,
    columns,
    ids,
    idsDiffer: !plan.keysGiven && !year,
    labels,
    positions: periods.length,
    transactions: false,
    collection,
  };
}
