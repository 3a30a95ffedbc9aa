// What each policy orders as one part of the state moves and the rest is held.
import { leastVariance } from '../dgp/feasibility.js';
import { varianceFactor } from '../dgp/smoothing.js';
import { episodeLength } from '../env/setting.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { Observation, Policy } from '../problems/inventory/observation.js';

export interface ProbedState {
  inventoryPosition: number;
  forecast: number;
  sd: number;
  periodsLeft: number;
}

export interface OrderCurve {
  varied: keyof ProbedState;
  states: ProbedState[];
  /** For each policy, its order in each state; NaN where it gave none. */
  orders: number[][];
}

const POINTS = 61;

const evenly = (least: number, most: number): number[] =>
  Array.from({ length: POINTS }, (_, index) => least + ((most - least) * index) / (POINTS - 1));
const wholeNumbers = (least: number, most: number): number[] => [...new Set(evenly(least, most).map(Math.round))];

/** Each order under way is about a period's forecast, as far as the position reaches, and the rest is on hand. */
function observationOf({ inventoryPosition, forecast, sd, periodsLeft }: ProbedState, config: Config): Observation {
  const each = Math.min(Math.round(forecast), Math.floor(Math.max(0, inventoryPosition) / (config.leadTime + 1)));
  const net = inventoryPosition - each * config.leadTime;
  return {
    inventoryPosition,
    onHand: Math.max(0, net),
    backorders: Math.max(0, -net),
    pipeline: new Array<number>(config.leadTime).fill(each),
    forecast,
    mse: Math.max(sd * sd, leastVariance(forecast)),
    periodsLeft: config.episodeEnd === 'truncate' ? null : periodsLeft,
  };
}

/** A user's policy may refuse a state that it never met in the evaluation. That should not cost them the report. */
function orderIn(policy: Policy, observation: Observation): number {
  try {
    const order = policy.act(observation);
    return Number.isFinite(order) ? order : Number.NaN;
  } catch (error) {
    if (error instanceof InputError) return Number.NaN;
    throw error;
  }
}

export function orderCurves(config: Config, policies: readonly Policy[]): OrderCurve[] {
  const { mean, sd, alpha, beta } = config.demand;
  const length = episodeLength(config);
  const cover = config.leadTime + 1;
  // Low enough that most policies order something.
  const position = Math.max(0, Math.floor(cover * mean - Math.sqrt(cover) * sd));
  const start = { inventoryPosition: position, forecast: mean, sd, periodsLeft: length };
  const atForecast = (forecast: number): ProbedState =>
    mean > 0 ? { ...start, forecast, sd: sd * Math.sqrt(forecast / mean) } : start;
  const curve = (varied: keyof ProbedState, states: ProbedState[]): OrderCurve => ({
    varied,
    states,
    orders: policies.map((policy) => states.map((state) => orderIn(policy, observationOf(state, config)))),
  });

  /** From a little below 0 to a little past the last position at which any policy orders. */
  function byPosition(held: ProbedState): OrderCurve {
    const over = (least: number, most: number): OrderCurve =>
      curve(
        'inventoryPosition',
        wholeNumbers(least, most).map((inventoryPosition) => ({ ...held, inventoryPosition })),
      );
    const wide = over(0, 3 * (cover * held.forecast + 2 * held.sd * Math.sqrt(varianceFactor(cover, alpha))) + 10);
    const last = wide.states.findLast((_, index) => wide.orders.some((orders) => orders[index] > 0));
    const most = Math.ceil(1.15 * (last?.inventoryPosition ?? 0)) + 3;
    return over(config.lostSales ? 0 : -Math.ceil(most / 6), most);
  }

  // The forecast's standard deviation half-way through an episode.
  const drift = Math.min(3 * mean, alpha * sd * Math.sqrt(length / 2));
  const [low, high] = [Math.max(mean / 4, mean - drift), mean + drift];
  const sds = beta > 0 && sd > 0 ? evenly(Math.max(sd / 4, Math.sqrt(leastVariance(mean))), 2 * sd) : [];
  const periods = config.episodeEnd === 'terminate' ? wholeNumbers(1, length) : [];
  return [
    ...(drift > 0 ? [low, mean, high] : [mean]).map((forecast) => byPosition(atForecast(forecast))),
    curve('forecast', drift > 0 ? evenly(low, high).map(atForecast) : []),
    curve(
      'sd',
      sds.map((sd) => ({ ...start, sd })),
    ),
    curve(
      'periodsLeft',
      periods.map((periodsLeft) => ({ ...start, periodsLeft })),
    ),
  ].filter(({ states }) => states.length > 1);
}
