import { InputError, show } from '../../../errors.js';
import { namesTotal } from '../cells/headers.js';
import { isDash, isMissing, isNumber } from '../cells/numbers.js';
import { labelsOf } from '../layout/columns.js';
import { stampOf } from '../layout/period-columns.js';
import type { TallPlan } from '../layout/plan.js';
import { type Cell, detached, isFilled, type Table, textOf } from '../source/table.js';
import { TimeLabels } from '../time/labels.js';
import { cellAt } from '../wording.js';
import { type Collected, type Collection, idOf } from './collection.js';
import { readAttributes, scanDataRows } from './data-rows.js';

const LEFT_OUT = -1;

/** Gives the group of a row's item, or LEFT_OUT. */
function groupFinder({ keys }: TallPlan, collection: Collection): (cells: readonly Cell[], row: number) => number {
  const groups = new Map<string, number>();
  let last = { name: undefined as string | undefined, group: LEFT_OUT };
  const partsOf = (cells: readonly Cell[]): string[] => keys.map(({ index }) => textOf(cells[index]));
  const lead = Math.max(
    0,
    keys.findIndex(({ role }) => role !== 'place'),
  );
  return (cells, row) => {
    let name = keys.length === 1 ? textOf(cells[keys[0].index]) : partsOf(cells).join('\0');
    if (name === last.name) return last.group;
    let group = groups.get(name);
    if (group === undefined) {
      let parts = partsOf(cells);
      if (parts.some((part) => namesTotal(part) === 'surely')) {
        collection.skip('totals', row);
        return LEFT_OUT;
      }
      if (parts[lead] === '' || (parts.includes('') && collection.options.blankIds === 'above')) {
        if (!collection.takesItemAbove({ row, column: keys[parts.indexOf('')].index, text: '' })) return LEFT_OUT;
        parts = parts.map((part, at) => part || collection.groups[last.group].key[at]);
        name = parts.join('\0');
      }
      group = groups.get(name) ?? collection.addGroup(parts.map(detached), row);
      groups.set(detached(name), group);
    }
    last = { name, group };
    return group;
  };
}

/** Item names that are only a guess must each have a history, or the column is a remark on one item's periods. */
function refuseDoubtfulKeys(plan: TallPlan, collection: Collection, labels: TimeLabels | undefined): void {
  if (collection.options.blankIds === 'above') return;
  if (!plan.keysGuessed || collection.groups.length < 2 || labels?.places.length !== collection.rows) return;
  throw new InputError(
    `Column ${show(plan.keys[0].label)} may name items, or only describe the periods of one. Name it in \`idColumns\`, or set \`layout\` to single.`,
  );
}

export async function collectTall(table: Table, plan: TallPlan, collection: Collection): Promise<Collected> {
  const { time, quantities, keys } = plan;
  const labels = time && new TimeLabels(time.unit);
  const groupOf = groupFinder(plan, collection);
  const byColumn = plan.layout === 'columns';
  if (byColumn) for (const { label } of quantities) collection.addGroup([label], plan.heading.row);
  const isQuantity = new Set(quantities.map(({ index }) => index));
  const positions: number[] = [];

  /** Why a row that has no time is not data, if there is a reason. */
  const reasonToSkip = (cells: readonly Cell[]): 'totals' | 'no demand' | undefined => {
    if (cells.some((cell) => namesTotal(textOf(cell)))) return 'totals';
    if (!quantities.some(({ index }) => isNumber(cells[index]) && !isDash(textOf(cells[index])))) return 'no demand';
    const labelled = [...keys, ...(time?.columns ?? [])].some(({ index }) => isFilled(cells[index]));
    return labelled || keys.length === 0 || cells.some((cell, at) => !isQuantity.has(at) && /\p{L}/u.test(textOf(cell)))
      ? undefined
      : 'totals';
  };
  let sum = 0;
  let rowAbove: number | undefined;

  await scanDataRows(table, plan, collection, (cells, row) => {
    // Without times, an empty row may be a period that is lost, so it is worth a remark.
    for (let empty = (rowAbove ?? row) + 1; !time && !plan.filter && empty < row; empty++)
      collection.skip('no cell filled', empty);
    rowAbove = row;
    const when = time?.labelOf(cells) ?? '';
    const first = cells[quantities[0].index];
    if (time && labels && labels.find(when) === undefined && (when === '' || !stampOf(when))) {
      const isSum = when === '' && sum > 0 && isNumber(first) && collection.numbers.quantity(first, row, 0) === sum;
      const reason = isSum ? 'totals' : reasonToSkip(cells);
      // In a grouped report an item is named once, on a row of its own.
      const namesGroup =
        collection.options.blankIds === 'above' && keys.length > 0 && keys.every(({ index }) => isFilled(cells[index]));
      if (reason === 'no demand' && namesGroup) groupOf(cells, row);
      if (reason) return collection.skip(reason, row);
      const cell = cellAt({ row, column: time.columns[0].index, text: when });
      throw new InputError(
        `Cell ${cell} must be a date such as 2024-01-31 or the number of a period. Correct it, choose another \`dateColumn\`, or leave such rows out with \`onlyRows\`.`,
      );
    }
    if (!time && (cells.length > 1 || !isNumber(first))) {
      if (cells.some((cell) => namesTotal(textOf(cell)) === 'surely') || /^total\b/i.test(textOf(first)))
        return collection.skip('totals', row);
      if (/^#(?!\S+[!?]$)|\s.*\s/.test(textOf(cells[0])) && !cells.some(isNumber) && !isMissing(textOf(cells[0])))
        return collection.skip('no demand', row);
    }
    const group = byColumn ? 0 : groupOf(cells, row);
    if (group === LEFT_OUT) return;
    positions[group] ??= 0;
    const label = time && labels ? labels.indexOf(when, row, time.columns[0].index) : positions[group]++;
    for (let at = 0; at < quantities.length; at++) {
      const { index } = quantities[at];
      const value = collection.numbers.quantity(cells[index], row, index);
      if (Number.isNaN(value)) continue;
      collection.add(group + at, label, value, row, index);
      if (at === 0) sum += value;
    }
    readAttributes(collection, group, label, cells, plan);
    collection.rows++;
  });

  refuseDoubtfulKeys(plan, collection, labels);
  const ids = collection.groups.map(({ key }) => (key.length > 0 ? idOf(key) : quantities[0].header || 'demand'));
  const twice = byColumn ? ids.toSorted().find((id, at, sorted) => id === sorted[at + 1]) : undefined;
  if (twice)
    throw new InputError(`Two columns are headed ${show(twice)}. Rename one, or read one with \`quantityColumn\`.`);
  return {
    layout: plan.layout,
    headerRow: plan.heading.row,
    columns: {
      id: labelsOf(keys),
      time: labelsOf(time?.columns ?? []),
      quantity: labelsOf(quantities),
      leadTime: plan.leadTime?.label,
      price: plan.price?.label,
    },
    ids,
    labels,
    positions: positions.reduce((most, count) => Math.max(most, count), 0),
    transactions: plan.transactions || (labels?.clocksDiffer ?? false),
    collection,
  };
}
