import { InputError, show } from '../../../errors.js';
import type { History, Reading, ReadOptions } from '../../history.js';
import type { Collected } from '../collect/collection.js';
import { refuseDoubtfulRepeats } from '../collect/repeats.js';
import { type Timeline, timelineOf } from '../time/timeline.js';
import { cellAt, counted } from '../wording.js';
import { attachAttributes } from './attributes.js';
import { markOutOfStock } from './out-of-stock.js';
import { findReversals, refuseLateReversals, refuseMostlyNegative } from './reversals.js';
import { findSpans, isLog, type Spans } from './spans.js';
import { addUp } from './sums.js';
import { type Tally, wholeDemand } from './whole-demand.js';

export interface Assembled {
  items: History[];
  reading: Omit<Reading, 'format' | 'headerRow' | 'columns'>;
  timeline: Timeline;
  notes: string[];
}

/** In a header, a period that comes twice means two measures side by side, such as units and revenue. */
function refuseRepeatedPeriods({ labels }: Collected, timeline: Timeline): void {
  if (!labels?.across || labels.clocksDiffer) return;
  const firstWith = new Map<number, number>();
  for (const [label, place] of labels.places.entries()) {
    const earlier = firstWith.get(timeline.momentOf(label));
    if (earlier !== undefined) {
      throw new InputError(
        `Cells ${cellAt(labels.places[earlier])} and ${cellAt(place)} head the same period. Keep one column for each period.`,
      );
    }
    firstWith.set(timeline.momentOf(label), label);
  }
}

function refuseWrongOrder(spans: Spans, timeline: Timeline, { timeOrder }: ReadOptions): void {
  if (!timeOrder || !timeline.dateOf || timeOrder === spans.timeOrder || timeline.periods === 1) return;
  throw new InputError(
    `\`timeOrder\` is ${timeOrder}, but the file's dates are ${spans.timeOrder} and put it in order by themselves. Leave it out.`,
  );
}

/** Removes the last bits of error from a sum of decimals. */
const tidy = (sum: number): number => (Number.isInteger(sum) ? sum : Number(sum.toFixed(6)));

/** Lays a file's values out as series, by the rules in `options`. */
export function assemble(collected: Collected, options: ReadOptions): Assembled {
  if (collected.collection.observations.size === 0) {
    const mend = 'Check `headerRow` and `quantityColumn`.';
    throw new InputError(['No row has a value for demand.', ...collected.collection.notes(), mend].join(' '));
  }
  const timeline = timelineOf(collected, options);
  refuseRepeatedPeriods(collected, timeline);
  const spans = findSpans(collected, timeline);
  refuseWrongOrder(spans, timeline, options);
  const tall = collected.layout === 'long' || collected.layout === 'single';
  const log = options.layout ? options.layout === 'log' : tall && isLog(collected, spans, timeline);
  refuseDoubtfulRepeats(collected, timeline.dateOf !== undefined, log);
  const whole = options.ends ? options.ends === 'zero' : log;
  refuseMostlyNegative(spans, options);
  const reversals = findReversals(collected.collection, spans);

  const tally: Tally = { empty: 0, clippedPeriods: 0, fractions: 0, netted: 0, clipped: 0, demand: 0 };
  const rules = log ? { ...options, gaps: undefined } : options;
  let [lateStarts, earlyEnds] = [0, 0];
  const where = (id: string, period: number): string =>
    `Item ${show(id)} in period ${timeline.dateOf?.(period) ?? period + 1}`;
  const byItem = new Array<History | undefined>(spans.ids.length);
  const repeats = addUp(collected, { timeline, spans, whole }, reversals, (item, start, sums) => {
    const id = spans.ids[item];
    if (start > 0) lateStarts++;
    if (start + sums.length < timeline.periods) earlyEnds++;
    if (whole && !log) sums.fill(0, 0, spans.first[item]).fill(0, spans.last[item] + 1);
    const emptyBefore = tally.empty;
    const demand = wholeDemand(sums, rules, tally, where, id, start);
    const history: History = timeline.dateOf
      ? { id, demand, start, startDate: timeline.dateOf(start) }
      : { id, demand, start };
    const skips = rules.gaps === 'skip';
    if (tally.empty > emptyBefore && (skips || !whole))
      history[skips ? 'skipped' : 'blanks'] = [...sums.keys()].filter((at) => Number.isNaN(sums[at]));
    byItem[item] = history;
  });
  refuseLateReversals(spans, tally, timeline, options);
  const notes = attachAttributes(byItem, spans.itemOf, collected, timeline);
  const items = byItem.includes(undefined) ? byItem.filter((item) => item !== undefined) : (byItem as History[]);

  if (collected.columns.inStock !== undefined) {
    const periodsOf = new Map<History, Set<number>>();
    collected.collection.outOfStock.each((group, label) => {
      const item = byItem[spans.itemOf[group]];
      if (item) periodsOf.set(item, (periodsOf.get(item) ?? new Set<number>()).add(timeline.periodOf(label)));
    });
    notes.push(markOutOfStock(periodsOf, items, collected.columns.inStock, options));
  }
  // Sorting makes the result independent of the order of the rows, which in a long table means nothing.
  const { compare } = new Intl.Collator('en', { numeric: true });
  if (tall) items.sort((a, b) => compare(a.id, b.id) || (a.id < b.id ? -1 : 1));
  if (repeats > 0 && !log && collected.partsPeriods) notes.push('Values of one item and period are added up.');
  if (items.length < byItem.length)
    notes.push(`Left out: ${counted(byItem.length - items.length, 'item')} without any value.`);
  if (spans.outside > 0)
    notes.push(`Left out: ${counted(spans.outside, 'value')} before \`fromDate\` or after \`toDate\`.`);
  if (repeats > 0 && !log && !timeline.merged && !collected.partsPeriods) {
    notes.push(
      `Repeats: ${counted(repeats, 'value')} added to another of the same item and period; \`idColumns\` can part them.`,
    );
  }
  if (!whole && spans.zeros === 0 && tally.empty > 0 && lateStarts + earlyEnds > 0) {
    notes.push('The file has blanks but no zeros. If every blank means zero, set `ends` to zero.');
  }
  if (tally.fractions > (spans.values - spans.zeros) / 2) {
    notes.push('Most quantities are not whole. If they are money and not units, choose another `quantityColumn`.');
  }
  const [gaps, absent] = log ? [0, tally.empty] : [tally.empty, 0];
  const { rows } = collected.collection;
  return {
    items,
    reading: {
      layout: log ? 'log' : collected.layout,
      periods: timeline.periods,
      periodLength: timeline.periodLength,
      firstDate: timeline.dateOf?.(0),
      lastDate: timeline.dateOf?.(timeline.periods - 1),
      timeOrder: timeline.timeOrder ?? spans.timeOrder,
      dateOrder: timeline.dateOrder,
      counts: {
        rows,
        returns: spans.negatives,
        clipped: tally.clippedPeriods,
        fractions: tally.fractions,
        gaps,
        absent,
        repeats,
        lateStarts,
        earlyEnds,
      },
      totals: {
        raw: tidy(spans.raw),
        gross: tidy(spans.gross),
        netted: tidy(tally.netted),
        clipped: tidy(tally.clipped),
        demand: tally.demand,
      },
    },
    timeline,
    notes,
  };
}
