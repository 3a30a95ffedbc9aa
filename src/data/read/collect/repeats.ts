import { show } from '../../../errors.js';
import { Doubt } from '../doubt.js';
import { cellAt, counted } from '../wording.js';
import type { Collected } from './collection.js';

/** Rows of a table of periods that give an item and a time again. */
export interface Repeats {
  count: number;
  first: { group: number; label: number };
  /** The repeated rows agree in their quantities, as the copies of a row do. */
  areCopies: boolean;
}

const COMPARED = 1000;
const MOST_BITS = 2 ** 31;

/** Undefined when nothing repeats, and for transactions, which are meant to. */
export function findRepeats({ layout, labels, transactions, collection }: Collected): Repeats | undefined {
  const width = labels?.places.length ?? 0;
  const bits = width * collection.groupCount;
  if (layout === 'wide' || transactions || bits === 0 || bits >= MOST_BITS) return undefined;
  const seen = new Uint8Array(Math.ceil(bits / 8));
  const valuesAt = new Map<number, Set<number>>();
  let count = 0;
  collection.observations.each((group, label) => {
    const at = group * width + label;
    if (seen[at >> 3] & (1 << (at & 7)) && count++ < COMPARED) valuesAt.set(at, new Set());
    seen[at >> 3] |= 1 << (at & 7);
  });
  if (count === 0) return undefined;
  collection.observations.each((group, label, value) => valuesAt.get(group * width + label)?.add(value));
  const [first] = valuesAt.keys();
  const repeated = [...valuesAt.values()];
  // A till that rings up every unit on a row of its own repeats ones, and a second zero changes nothing.
  const areCopies = repeated.every(({ size }) => size === 1) && repeated.some(([value]) => value > 1);
  return { count, first: { group: Math.floor(first / width), label: first % width }, areCopies };
}

/** Refuses repeats that are likelier a fault than demand to add up. */
export function refuseDoubtfulRepeats(collected: Collected, dated: boolean, log: boolean): void {
  const { ids, labels, collection } = collected;
  const { layout, idColumns } = collection.options;
  const repeats = layout === 'log' || idColumns || collected.partsPeriods ? undefined : findRepeats(collected);
  if (!repeats || !labels) return;
  const { count, first, areCopies } = repeats;
  const again = `Item ${show(ids[first.group])} has the period of cell ${cellAt(labels.places[first.label])} more than once (${counted(count, 'such value')} in all)`;
  const many = count > 0.2 * collection.observations.size;
  if (areCopies && !layout && (!log || (many && count > 2))) {
    throw new Doubt(`${again}, with the same quantity. Remove the copies, unless they are to be added up.`, [
      { layout: collected.layout },
    ]);
  }
  if (!dated && many) {
    throw new Doubt(`${again}, perhaps in different years. Add a column of years, unless they are to be added up.`, [
      { layout: 'log' },
    ]);
  }
}
