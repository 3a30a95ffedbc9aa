import { InputError, show } from '../../../errors.js';
import type { History, ReadOptions } from '../../history.js';
import { isMissing, parseNumber, truthOf } from '../cells/numbers.js';
import { cellAt, counted, type Place } from '../wording.js';

/** Whether a mark under this header is true when the shelf is empty. */
export function marksShortage(header: string, { inStockMarks }: ReadOptions): boolean {
  if (inStockMarks) return inStockMarks === 'out-of-stock';
  return /out.?of.?stock|(stock|sold).?out|(^|[^a-z])oos|unavail|shortage|ausverkauft|rupture|agotado/i.test(header);
}

/** A number says "in stock" from 1 up, be it a flag, a share of the period or a level. Undefined for an empty cell. */
export function isOutOfStock(mark: Place, inverted: boolean): boolean | undefined {
  if (isMissing(mark.text)) return undefined;
  const truth = truthOf(mark.text);
  const value = truth === undefined ? parseNumber(mark.text)?.value : Number(truth);
  if (value !== undefined) return inverted ? value > 0 : value < 1;
  throw new InputError(
    `Cell ${cellAt(mark)} must say whether the item was in stock: True or False, or 1 or 0. Correct it.`,
  );
}

/**
 * Gives each item its `outOfStock`, from the periods of the file in which `periodsOf` says that it was.
 * Returns a line about them, which names their `source`.
 */
export function markOutOfStock(
  periodsOf: Map<History, Set<number>>,
  items: History[],
  source: string,
  options: ReadOptions,
): string {
  const out = { periods: 0, sold: 0, items: 0 };
  for (const [item, periods] of periodsOf) {
    const { start, demand, skipped = [] } = item;
    const indices = [...periods]
      .map((period) => period - start)
      .filter((period) => period >= 0 && period < demand.length + skipped.length && !skipped.includes(period))
      .map((period) => period - skipped.filter((gap) => gap < period).length)
      .sort((a, b) => a - b);
    if (indices.length === 0) continue;
    item.outOfStock = indices;
    out.items++;
    out.periods += indices.length;
    for (const index of indices) out.sold += demand[index];
  }
  const periods = items.reduce((sum, { demand }) => sum + demand.length, 0);
  const sold = items.reduce((sum, { demand }) => demand.reduce((total, units) => total + units, sum), 0);
  if (!options.inStockMarks && out.periods > periods / 2 && out.sold * periods > sold * out.periods) {
    throw new InputError(
      `By ${show(source)}, ${out.periods} of the ${periods} periods were out of stock, and more was sold in them than in the others. Say what a true mark means: set \`inStockMarks\` to out-of-stock or in-stock.`,
    );
  }
  return `Out of stock by ${show(source)}: ${counted(out.periods, 'period')} of ${counted(out.items, 'item')}, with ${counted(out.sold, 'unit')} sold. Their demand is taken as unknown.`;
}
