// Which of an item's periods serve which purpose, and how a window is drawn from them.
import { type ItemHistory, periodsWithin } from '../../../data/fit/item-history.js';
import type { Purpose, RandomStream } from '../../../dgp/random.js';
import { InputError } from '../../../errors.js';
import type { Config } from '../config.js';
import type { PooledSeason } from './pooled-season.js';

/** A window has at least this many periods before it, and scores at least this many. */
const [FEWEST_BEFORE, FEWEST_SCORED] = [3, 3];
/** One item in this many keeps the last of its fitted periods from training, and this share of them. */
const [VALIDATED_ITEMS, VALIDATED_SHARE] = [5, 0.25];
/** A jump of all items together by this factor is a peak. */
const PEAK = 1.25;

export interface Item {
  readonly history: ItemHistory;
  /** With the item's lead time, and its costs times its price. */
  readonly config: Config;
  /** Its fitted periods. */
  readonly fitted: number;
}

/** Windows of the item start at the index `from` or later, and end before `to`. */
export interface Span {
  readonly item: Item;
  readonly from: number;
  readonly to: number;
}

const holdsWindow = ({ item, from, to }: Span): boolean => to - from >= item.config.leadTime + FEWEST_SCORED;

/** Validation scores the last fitted periods of some items, which training never meets. */
function fittedSpans(items: readonly Item[]): { training: Span[]; validation: Span[] } {
  const training: Span[] = [];
  const validation: Span[] = [];
  for (const item of items) {
    const { fitted, config } = item;
    const whole = { item, from: FEWEST_BEFORE, to: fitted };
    const cut = fitted - Math.max(FEWEST_SCORED, Math.floor(VALIDATED_SHARE * fitted));
    const last = { item, from: Math.max(FEWEST_BEFORE, cut - config.leadTime), to: fitted };
    const isDue = validation.length * (VALIDATED_ITEMS - 1) <= training.length;
    if (!holdsWindow(whole)) continue;
    if (isDue) validation.push(last);
    training.push(isDue ? { ...whole, to: cut } : whole);
  }
  return { training: training.filter(holdsWindow), validation };
}

export class TooShortError extends InputError {}

function tooShort(items: readonly Item[]): InputError {
  const lack = ({ config, fitted }: Item): number => config.leadTime - fitted;
  const { config, fitted } = items.reduce((best, item) => (lack(item) < lack(best) ? item : best));
  let needed = FEWEST_BEFORE + config.leadTime + FEWEST_SCORED;
  // A lone item must also spare periods for validation.
  const alike = (): Item[] => items.slice(0, 2).map((item) => ({ ...item, config, fitted: needed }));
  while (fittedSpans(alike()).training.length === 0) needed++;
  return new TooShortError(
    `The histories are too short to learn from: with a lead time of ${config.leadTime} items need ${needed} fitted periods, and the best has ${fitted}. Give a longer history, raise \`fitPeriods\` or lower \`leadTime\`.`,
  );
}

/** One window of one span. It is cut short at the span's end, but by no more than half. */
export function windowIn(spans: readonly Span[], periods: number, random: RandomStream): Span {
  const { item, from, to } = spans[random.below(spans.length)];
  const { leadTime } = item.config;
  const room = to - from - leadTime;
  const least = Math.max(Math.min(periods, FEWEST_SCORED), Math.floor(Math.min(room, periods) / 2));
  const first = from + random.below(room - least + 1);
  return { item, from: first, to: Math.min(to, first + leadTime + periods) };
}

/** No index foretells a peak of the first cycle, as one will later. A network would find false signs of its coming. */
export function meetsFirstPeak({ item, from, to }: Span, { length, divisors }: PooledSeason): boolean {
  const { start = 0 } = item.history;
  for (let period = start + from; period < Math.min(length, start + to); period++)
    if (divisors[period] > PEAK) return true;
  return false;
}

/** It throws if no item has a window to train on. */
export function spansOf(items: readonly Item[], fitPeriods: number): Record<Purpose, Span[]> {
  const fitted = fittedSpans(items);
  if (fitted.training.length === 0) throw tooShort(items);
  const later = items.map((item) => ({
    item,
    from: periodsWithin(item.history, fitPeriods),
    to: item.history.demand.length,
  }));
  return { ...fitted, test: later.filter(holdsWindow) };
}

/** The most periods that a window of the item's fitted periods can score. */
export const roomIn = ({ config, fitted }: Item): number => Math.max(1, fitted - FEWEST_BEFORE - config.leadTime);
