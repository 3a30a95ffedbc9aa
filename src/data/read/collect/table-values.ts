import type { ReadOptions } from '../../history.js';
import { NumberReader } from '../cells/number-reader.js';
import type { Mark } from '../cells/numbers.js';
import type { Plan } from '../layout/plan.js';
import type { Table } from '../source/table.js';
import { type Collected, Collection } from './collection.js';
import { collectTall } from './tall-rows.js';
import { collectWide } from './wide-rows.js';
import { withWiderKeys } from './wider-keys.js';

/** Reads with the customary decimal mark, and once more in the rare file that turns out to need the other. */
async function collectNumbers(table: Table, plan: Plan, options: ReadOptions): Promise<Collected> {
  const collect = (mark: Mark): Promise<Collected> => {
    const collection = new Collection(new NumberReader(mark), options);
    return plan.layout === 'wide' ? collectWide(table, plan, collection) : collectTall(table, plan, collection);
  };
  if (options.decimal) return collect(options.decimal === 'point' ? '.' : ',');
  const customary = table.delimiter === ';' ? ',' : '.';
  const collected = await collect(customary);
  const mark = collected.collection.numbers.settledMark(table.delimiter);
  return mark === customary ? collected : collect(mark);
}

export async function collectTable(table: Table, plan: Plan, options: ReadOptions): Promise<Collected> {
  const collected = await collectNumbers(table, plan, options);
  if (plan.layout === 'wide' || plan.layout === 'columns' || options.idColumns) return collected;
  if (options.layout === 'single') return collected;
  const wider = await withWiderKeys(table, plan, collected);
  return wider ? collectNumbers(table, wider, options) : collected;
}
