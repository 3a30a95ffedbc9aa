import { InputError, show } from '../../../errors.js';
import { namesTotal } from '../cells/headers.js';
import { isDash, isMissing, isNumber } from '../cells/numbers.js';
import { likeness } from '../cells/text.js';
import { Doubt } from '../doubt.js';
import { labelsOf, namesOf } from '../layout/columns.js';
import { stampOf } from '../layout/period-columns.js';
import type { TallPlan } from '../layout/plan.js';
import { type Cell, detached, isFilled, type Table, textOf } from '../source/table.js';
import { TimeLabels } from '../time/labels.js';
import { cellAt } from '../wording.js';
import type { Collected, Collection } from './collection.js';
import { markReader, readAttributes, scanDataRows } from './data-rows.js';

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
        parts = collection.filledFrom(last.group, parts);
        name = parts.join('\0');
      }
      const like = parts.map(likeness).join('\0');
      group = groups.get(like) ?? collection.addGroup(parts, row);
      groups.set(detached(name), group);
      if (like !== name) groups.set(detached(like), group);
    }
    last = { name, group };
    return group;
  };
}

/** Item names that are only a guess must have histories. Otherwise they number receipts, or describe the periods. */
function refuseDoubtfulKeys(
  { keys, guessedKeys }: TallPlan,
  collection: Collection,
  labels: TimeLabels | undefined,
): void {
  const { observations, groupCount, options, rows } = collection;
  if (options.blankIds === 'above' || guessedKeys.length === 0 || groupCount < 2 || !labels) return;
  const firstLabel = new Int32Array(groupCount).fill(-1);
  const lasting = new Set<number>();
  observations.each((group, label) => {
    if (firstLabel[group] < 0) firstLabel[group] = label;
    else if (firstLabel[group] !== label) lasting.add(group);
  });
  const [key] = guessedKeys;
  const areBrief = groupCount > 2 && labels.places.length > 1 && lasting.size <= 0.02 * groupCount;
  if (areBrief && key.filled.every((text) => /\d/.test(text))) {
    throw new Doubt(`Column ${show(key.label)} looks like receipt numbers, not items: none comes on two dates.`, [
      { ignoreColumns: [key.name] },
    ]);
  }
  if (keys.length > guessedKeys.length || key.role === 'id' || labels.places.length !== rows) return;
  throw new Doubt(`Column ${show(key.label)} may name items, or only describe the periods of one.`, [
    { layout: 'single' },
    { idColumns: namesOf(keys) },
  ]);
}

export async function collectTall(table: Table, plan: TallPlan, collection: Collection): Promise<Collected> {
  const { time, quantities, keys } = plan;
  const labels = time && new TimeLabels(time.unit, false, table.epoch);
  const readMark = markReader(plan, collection);
  const groupOf = groupFinder(plan, collection);
  const byColumn = plan.layout === 'columns';
  if (byColumn) for (const { label } of quantities) collection.addGroup([label], plan.heading.row);
  const isQuantity = new Set(quantities.map(({ index }) => index));
  const positions: number[] = [];

  /** Why a row that has no time is not data, if there is a reason. */
  const reasonToSkip = (cells: readonly Cell[]): 'totals' | 'no demand' | undefined => {
    if (cells.some((cell) => namesTotal(textOf(cell)))) return 'totals';
    if (quantities.length === 0) return cells.filter(isFilled).length < 2 ? 'no demand' : undefined;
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
    const first = cells[quantities[0]?.index];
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
      collection.add(byColumn ? at : group, label, value, row, index);
      if (at === 0) sum += value;
    }
    if (quantities.length === 0) collection.add(group, label, 1, row, 0);
    readMark?.(group, label, cells, row);
    readAttributes(collection, group, label, cells, plan);
    collection.rows++;
  });

  const name = (quantities.length === 1 && quantities[0].header) || 'demand';
  const ids = byColumn || keys.length > 0 ? collection.idsBy() : [name];
  refuseDoubtfulKeys(plan, collection, labels);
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
      ...(plan.inStock && { inStock: plan.inStock.label }),
    },
    ids,
    labels,
    positions: positions.reduce((most, count) => Math.max(most, count), 0),
    transactions: plan.transactions || (labels?.clocksDiffer ?? false),
    partsPeriods: plan.partsPeriods,
    collection,
  };
}
