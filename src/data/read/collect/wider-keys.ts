import { rowsOf } from '../layout/behaviour.js';
import { columnsOf } from '../layout/columns.js';
import { findKeyColumns } from '../layout/key-columns.js';
import type { TallPlan } from '../layout/plan.js';
import type { Row, Table } from '../source/table.js';
import type { Collected } from './collection.js';
import { findRepeats } from './repeats.js';

const MOST_ROWS = 60_000;

/**
 * A sorted file's first rows may all be of one store, or of one date, and then do not show what names an item.
 * When many rows repeat an item and a time, this looks for the key again among the rows of three times.
 */
export async function withWiderKeys(table: Table, plan: TallPlan, collected: Collected): Promise<TallPlan | undefined> {
  const { time, heading, keys, quantities, undecided, filter } = plan;
  const { labels, collection } = collected;
  const open = undecided.filter((column) => !time?.columns.includes(column) && !quantities.includes(column));
  const hasRivals = open.some((column) => !keys.includes(column) && ['unknown', 'id', 'item'].includes(column.role));
  if (!time || !labels || !hasRivals || collection.rows <= heading.body.length) return undefined;
  if ((findRepeats(collected)?.count ?? 0) <= 0.2 * collection.rows) return undefined;

  const last = labels.places.length - 1;
  const room = new Map([0, last >> 1, last].map((label) => [label, MOST_ROWS / 3]));
  const body: Row[] = [];
  await table.scan((cells, row) => {
    if (row < heading.firstRow || filter?.keeps(cells) === false) return;
    const label = labels.find(time.labelOf(cells)) ?? -1;
    const left = room.get(label);
    if (!left) return;
    room.set(label, left - 1);
    // A copy, so that the pieces of the file that the cells were cut from can be freed.
    body.push({ cells: structuredClone(cells), row });
  });
  const columns = columnsOf({ ...heading, body });
  const found = findKeyColumns(
    open.map(({ index }) => columns[index]),
    time.columns.map(({ index }) => columns[index]),
    false,
    rowsOf({ ...heading, body }, time, []),
  );
  if (found.keys.length <= keys.length) return undefined;
  return { ...plan, layout: 'long', keys: found.keys, guessedKeys: found.guessed };
}
