// A history as it stood at a point of the calendar. Whatever is fitted or decided then must go through here.
import type { Revision } from '../history.js';
import { type ItemHistory, periodsWithin } from './item-history.js';

/** A value that was put in place of the last revision is the caller's own, and holds throughout. */
function valueAt(
  latest: number | undefined,
  revisions: readonly Revision[] | undefined,
  periods: number,
): number | undefined {
  if (!revisions || revisions.at(-1)?.value !== latest) return latest;
  return revisions.findLast(({ period }) => period < periods)?.value;
}

/**
 * What a file cut off after the calendar's first `periods` would say of the item. Its `demand` is empty if the item
 * has not begun. Blanks at the cut go, since only a later value makes them zeros and not the end of the series.
 */
export function asKnown(item: ItemHistory, periods: number): ItemHistory {
  const { id, demand, start, blanks = [], revisions, outOfStock } = item;
  let length = periodsWithin(item, periods);
  for (let at = blanks.findLastIndex((blank) => blank < length); at >= 0 && blanks[at] === length - 1; at--) length--;
  return {
    id,
    start,
    demand: length < demand.length ? demand.slice(0, length) : demand,
    outOfStock: outOfStock?.filter((index) => index < length),
    leadTime: valueAt(item.leadTime, revisions?.leadTime, periods),
    price: valueAt(item.price, revisions?.price, periods),
  };
}
