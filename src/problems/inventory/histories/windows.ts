// Episodes drawn from histories. Each is a window of one item's periods, with its own lead time and price.
import { asKnown } from '../../../data/fit/as-known.js';
import { calendarLength, checkHistories, type ItemHistory, periodsWithin } from '../../../data/fit/item-history.js';
import { medianPrice } from '../../../data/fit/prices.js';
import { type DemandConfig, resolveDemand } from '../../../dgp/demand-config.js';
import { leastVariance } from '../../../dgp/feasibility.js';
import { type Purpose, RandomStream } from '../../../dgp/random.js';
import { nextForecast, nextMse } from '../../../dgp/smoothing.js';
import { type Recording, recorded } from '../../../env/recorded.js';
import type { SettingPicker, WindowOptions } from '../../../env/setting-picker.js';
import { InputError, show } from '../../../errors.js';
import { type Config, varyConfig } from '../config.js';
import { inventory } from '../index.js';
import { PAST_WIDTH, pastsOf } from './past.js';
import { type PooledSeason, pooledSeason } from './pooled-season.js';

/** The periods that a window scores, after a warm-up of its lead time. */
const WINDOW_PERIODS = 12;
/** A window has at least this many periods before it, and scores at least this many. */
const [FEWEST_BEFORE, FEWEST_SCORED] = [3, 3];
/** One item in this many keeps the last of its fitted periods from training, and this share of them. */
const [VALIDATED_ITEMS, VALIDATED_SHARE] = [5, 0.25];
/** The pasts that are kept, in numbers. Those of further items are worked out for each window. */
const MOST_KEPT = 2e7;
/** A jump of all items together by this factor is a peak. A window that meets one too early is drawn again. */
const [PEAK, MOST_REDRAWS] = [1.25, 8];
const LONGEST_LEAD_TIME = 1000;

/** What is worked out once for all of an item's windows. */
type Worked = Omit<Recording, 'first'> & { states: Float64Array };

interface Item {
  readonly history: ItemHistory;
  /** With the item's lead time, and its costs times its price. */
  readonly config: Config;
  /** Its fitted periods. */
  readonly fitted: number;
  recording?: Worked;
}

/** Windows of the item start at the index `from` or later, and end before `to`. */
interface Span {
  readonly item: Item;
  readonly from: number;
  readonly to: number;
}

const holdsWindow = ({ item, from, to }: Span): boolean => to - from >= item.config.leadTime + FEWEST_SCORED;

function itemsOf(base: Config, histories: readonly ItemHistory[], fitPeriods: number): Item[] {
  const known = histories.map((history) => asKnown(history, fitPeriods));
  const median = medianPrice(known.filter(({ demand }) => demand.length > 0));
  // Of the setting's demand only the smoothing is used.
  const { alpha, beta } = base.demand;
  const plain = varyConfig(
    { ...base, demand: resolveDemand({ alpha, beta }) },
    { startingStock: 0, startingPipeline: [] },
  );
  return known.flatMap(({ id, demand, leadTime = base.leadTime, price: own }, index) => {
    if (demand.length === 0) return [];
    if (leadTime > LONGEST_LEAD_TIME)
      throw new InputError(`Item ${show(id)} has a lead time of ${leadTime}, and the limit is 1,000. Correct it.`);
    const price = median === null ? 1 : own || median;
    const { holdingCost, penaltyCost, unitCost = 0 } = base;
    const costs = { holdingCost: price * holdingCost, penaltyCost: price * penaltyCost, unitCost: price * unitCost };
    return [{ history: histories[index], config: { ...plain, leadTime, ...costs }, fitted: demand.length }];
  });
}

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
function windowIn(spans: readonly Span[], periods: number, random: RandomStream): Span {
  const { item, from, to } = spans[random.below(spans.length)];
  const { leadTime } = item.config;
  const room = to - from - leadTime;
  const least = Math.max(Math.min(periods, FEWEST_SCORED), Math.floor(Math.min(room, periods) / 2));
  const first = from + random.below(room - least + 1);
  return { item, from: first, to: Math.min(to, first + leadTime + periods) };
}

/** No index foretells a peak of the first cycle, as one will later. A network would find false signs of its coming. */
function meetsFirstPeak({ item, from, to }: Span, { length, divisors }: PooledSeason): boolean {
  const { start = 0 } = item.history;
  for (let period = start + from; period < Math.min(length, start + to); period++)
    if (divisors[period] > PEAK) return true;
  return false;
}

/** A forecast and an MSE before each period. Until the rates have seen enough periods, they give plain means. */
function smoothingOf(
  { demand, outOfStock }: Omit<Recording, 'pasts' | 'first'>,
  { alpha, beta }: DemandConfig,
): Float64Array {
  const states = new Float64Array(2 * demand.length);
  for (let period = 0, [forecast, mse, count] = [0, 0, 0]; period < demand.length; period++) {
    states[2 * period] = forecast;
    states[2 * period + 1] = mse;
    if (outOfStock.has(period)) continue;
    if (count > 0) mse = nextMse(mse, forecast, demand[period], Math.max(beta, 1 / count));
    forecast = nextForecast(forecast, demand[period], Math.max(alpha, 1 / ++count));
  }
  return states;
}

/** Stock as some policy might have left it: between none and about what the lead time needs. */
function startOf(leadTime: number, mean: number, sd: number, random: RandomStream): Partial<Config> {
  const fullness = Math.max(0, 1.5 * random.uniform() - 0.3);
  const whole = (amount: number): number => Math.floor(fullness * amount + random.uniform());
  return { startingStock: whole(sd), startingPipeline: Array.from({ length: leadTime }, () => whole(mean)) };
}

export function windowPicker(base: Config, options: WindowOptions): SettingPicker<Config> {
  const { histories, seasonLength, windowPeriods = WINDOW_PERIODS } = options;
  checkHistories(histories);
  if (base.censored) {
    throw new InputError(
      'Histories are learnt from as demand, so `censored` does not apply. Mark periods out of stock with `inStock`.',
    );
  }
  const { fitPeriods = calendarLength(histories) } = options;
  const items = itemsOf(base, histories, fitPeriods);
  if (items.length === 0)
    throw new InputError(`No item begins in the first ${fitPeriods} periods. Raise \`fitPeriods\`.`);
  const later = items.map((item) => {
    return { item, from: periodsWithin(item.history, fitPeriods), to: item.history.demand.length };
  });
  const spans: Record<Purpose, Span[]> = { ...fittedSpans(items), test: later.filter(holdsWindow) };
  if (spans.training.length === 0) throw tooShort(items);

  const season = pooledSeason(histories, seasonLength);
  let kept = 0;
  function recordingOf(item: Item): Worked {
    if (item.recording) return item.recording;
    const { history, config } = item;
    const pasts = pastsOf(history, config.leadTime, season);
    const series = { demand: history.demand, outOfStock: new Set(history.outOfStock) };
    const recording = { ...series, pasts, states: smoothingOf(series, config.demand) };
    kept += pasts.length;
    if (kept <= MOST_KEPT) item.recording = recording;
    return recording;
  }

  // By the demand, which a setting that is made from a window's shares with it.
  const recordings = new WeakMap<object, Recording>();
  const random = new RandomStream();
  function of(seed: number, purpose: Purpose, episode: number): Config {
    if (spans[purpose].length === 0) {
      throw new InputError(
        `Test episodes are windows of the periods after the ${fitPeriods} that are fitted, and those hold none. Lower \`fitPeriods\`.`,
      );
    }
    random.restart(seed, purpose, episode, 'setting');
    let window = windowIn(spans[purpose], windowPeriods, random);
    for (let tries = 0; purpose !== 'test' && tries < MOST_REDRAWS && meetsFirstPeak(window, season); tries++)
      window = windowIn(spans[purpose], windowPeriods, random);
    const { item, from: first, to } = window;
    const { leadTime, demand: smoothing } = item.config;
    const { demand: series, outOfStock, pasts, states } = recordingOf(item);
    const mean = states[2 * first];
    const sd = mean > 0 ? Math.sqrt(Math.max(states[2 * first + 1], leastVariance(mean))) : 0;
    const demand = { mean, sd, alpha: smoothing.alpha, beta: smoothing.beta, liftVariance: false };
    recordings.set(demand, { demand: series, outOfStock, pasts, first });
    const periods = to - first - leadTime;
    return { ...item.config, ...startOf(leadTime, mean, sd, random), demand, warmUp: leadTime, periods };
  }

  const extremes = items.map(({ config, fitted }) => {
    return {
      ...config,
      warmUp: config.leadTime,
      periods: Math.max(1, Math.min(windowPeriods, fitted - FEWEST_BEFORE - config.leadTime)),
    };
  });
  return recorded(
    { problem: inventory, base, varies: true, extremes, engine: inventory.engine(extremes), of },
    {
      pastStride: PAST_WIDTH,
      fitPeriods: Math.min(fitPeriods, calendarLength(histories)),
      of: ({ demand }) => recordings.get(demand) as Recording,
    },
  );
}
