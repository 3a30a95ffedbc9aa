import { show } from '../../../errors.js';
import { likeness } from '../cells/text.js';
import { Doubt } from '../doubt.js';
import { type Column, labelsOf, namesOf } from '../layout/columns.js';
import { refuseUnvouchedKeys } from '../layout/key-columns.js';
import type { WidePlan } from '../layout/plan.js';
import { listed } from '../wording.js';
import type { Collection } from './collection.js';

/** Sorting hashes takes a fifth of the time and memory of a Set, and is enough when no two are equal. */
function countDistinct(ids: string[], markOf: (id: string, at: number) => string): number {
  const hashes = new Float64Array(ids.length);
  for (let at = 0; at < ids.length; at++) {
    const mark = markOf(ids[at], at);
    let low = 0x811c9dc5;
    let high = 0;
    for (let sign = 0; sign < mark.length; sign++) {
      low = Math.imul(low ^ mark.charCodeAt(sign), 0x01000193);
      high = Math.imul(high + low, 0x9e3779b1);
    }
    hashes[at] = (high >>> 11) * 2 ** 32 + (low >>> 0);
  }
  hashes.sort();
  return hashes.some((hash, at) => hash === hashes[at + 1]) ? new Set(ids.map(markOf)).size : ids.length;
}

/** Names each row by the fewest of the plan's key columns that tell all rows apart. `years` holds each row's year. */
export function nameRows(
  { keys, keysGiven, year, undecided }: WidePlan,
  collection: Collection,
  years: string[],
): { used: Column[]; ids: string[] } {
  const { firstRows, groupCount } = collection;
  if (keys.length === 0)
    return { used: [], ids: firstRows.map((row) => (year || groupCount === 1 ? 'demand' : `row ${row}`)) };
  if (keysGiven) return { used: keys, ids: collection.idsBy([...keys.keys()]) };

  const markOf = (id: string, at: number): string => (year ? `${likeness(id)}\0${years[at]}` : likeness(id));
  let [chosen, ids, distinct] = [[] as number[], [] as string[], 0];
  for (let at = 0; at < keys.length && distinct < groupCount; at++) {
    // Two rows of one code and different descriptions are one item entered twice.
    if (at > 0 && keys[at].role === 'name') continue;
    const wider = [...chosen, at].sort((a, b) => keys[a].index - keys[b].index);
    const widerIds = collection.idsBy(wider);
    const count = countDistinct(widerIds, markOf);
    if (count <= distinct) continue;
    [chosen, ids, distinct] = [wider, widerIds, count];
  }
  const used = chosen.map((at) => keys[at]);
  const firstAt = new Map<string, number>();
  for (const [at, id] of (distinct < groupCount ? ids : []).entries()) {
    const first = firstAt.get(markOf(id, at));
    if (first !== undefined) {
      const clocks = labelsOf(undecided.filter(({ role }) => role === 'clock'));
      const why = clocks.length > 0 ? `at different times of day in ${listed(clocks)}` : 'perhaps by mistake';
      throw new Doubt(
        `Rows ${firstRows[first]} and ${firstRows[at]} are both item ${show(ids[at])}, ${why}. Such rows may be added up.`,
        [{ idColumns: namesOf(used) }],
      );
    }
    firstAt.set(markOf(id, at), at);
  }
  // The leftmost label names the rows, whatever its header.
  if (used.length > 1) refuseUnvouchedKeys(used.map((key) => (key === keys[0] ? { ...key, role: 'item' } : key)));
  return { used, ids };
}
