import { InputError, show } from '../../../errors.js';
import type { Column } from '../layout/columns.js';
import type { WidePlan } from '../layout/plan.js';
import { type Group, idOf } from './collection.js';

/** Names each row by the fewest of the plan's key columns that tell all rows apart. `years` holds each row's year. */
export function nameRows(
  { keys, keysGiven, year }: WidePlan,
  groups: Group[],
  years: string[],
): { used: Column[]; ids: string[] } {
  if (keys.length === 0)
    return {
      used: [],
      ids: groups.map(({ firstRow }) => (year || groups.length === 1 ? 'demand' : `row ${firstRow}`)),
    };
  const idsBy = (positions: number[]): string[] =>
    groups.map(({ key }) => idOf(key.length === 1 ? key : positions.map((at) => key[at])));
  if (keysGiven) return { used: keys, ids: idsBy([...keys.keys()]) };

  const dated = (ids: string[]): string[] => (year ? ids.map((id, at) => `${id}\0${years[at]}`) : ids);
  let [chosen, ids, distinct] = [[] as number[], [] as string[], 0];
  for (let at = 0; at < keys.length && distinct < groups.length; at++) {
    // Two rows of one code and different descriptions are one item entered twice.
    if (at > 0 && keys[at].role === 'name') continue;
    const wider = [...chosen, at].sort((a, b) => keys[a].index - keys[b].index);
    const widerIds = idsBy(wider);
    const count = new Set(dated(widerIds)).size;
    if (count <= distinct) continue;
    [chosen, ids, distinct] = [wider, widerIds, count];
  }
  const used = chosen.map((at) => keys[at]);
  const firstAt = new Map<string, number>();
  for (const [at, id] of (distinct < groups.length ? dated(ids) : []).entries()) {
    const first = firstAt.get(id);
    if (first !== undefined) {
      throw new InputError(
        `Rows ${groups[first].firstRow} and ${groups[at].firstRow} are both item ${show(ids[at])}. Rename one, or set \`idColumns\` to ${show(used.map(({ label }) => label).join(','))} to add them up.`,
      );
    }
    firstAt.set(id, at);
  }
  return { used, ids };
}
