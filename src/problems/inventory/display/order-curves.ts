// What each policy orders as one part of the state moves and the rest is held.
import { isSeasonal, seasonAndTrendAt } from '../../../dgp/demand-columns.js';
import { seasonLengthOf } from '../../../dgp/demand-config.js';
import { DemandLanes } from '../../../dgp/demand-lanes.js';
import { leastVariance } from '../../../dgp/feasibility.js';
import { varianceFactor } from '../../../dgp/smoothing.js';
import { type ActionCurve, probe, spread } from '../../../env/display.js';
import type { AnyPolicy } from '../../../env/policy.js';
import { episodeLength } from '../../../env/setting.js';
import type { Config } from '../config.js';
import type { Observation } from '../observation.js';

interface ProbedState {
  inventoryPosition: number;
  forecast: number;
  sd: number;
  periodsLeft: number;
}

const LABELS: Record<keyof ProbedState, string> = {
  inventoryPosition: 'Inventory position',
  forecast: 'Forecast',
  sd: 'Forecast error (sd)',
  periodsLeft: 'Periods left',
};

const rounded = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function titleOf(varied: keyof ProbedState, { forecast, sd, inventoryPosition }: ProbedState): string {
  if (varied === 'inventoryPosition') return `At forecast ${rounded(forecast)}, sd ${rounded(sd)}`;
  const by = { forecast: 'forecast', sd: 'error', periodsLeft: 'periods left' }[varied];
  return `By ${by}, at position ${inventoryPosition.toLocaleString('en-US')}`;
}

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

function firstSeasonAndTrend({ demand }: Config): Partial<Observation> {
  const process = new DemandLanes(1, undefined, seasonLengthOf([demand]));
  process.start(0, demand, 0, 'test', 0, 1, 0);
  return isSeasonal(process.columns) ? seasonAndTrendAt(process.columns, 0) : {};
}

function orderIn(policy: AnyPolicy, observation: Observation): number {
  const order = probe(policy, observation);
  return Number.isFinite(order) ? (order as number) : Number.NaN;
}

export function orderCurves(config: Config, policies: readonly AnyPolicy[]): ActionCurve[] {
  const { mean, sd, alpha, beta } = config.demand;
  const length = episodeLength(config);
  const cover = config.leadTime + 1;
  // Low enough that most policies order something.
  const position = Math.max(0, Math.floor(cover * mean - Math.sqrt(cover) * sd));
  const start = { inventoryPosition: position, forecast: mean, sd, periodsLeft: length };
  const atForecast = (forecast: number): ProbedState =>
    mean > 0 ? { ...start, forecast, sd: sd * Math.sqrt(forecast / mean) } : start;
  const seasonal = firstSeasonAndTrend(config);
  const curve = (varied: keyof ProbedState, states: ProbedState[]): ActionCurve => ({
    title: titleOf(varied, states[0] ?? start),
    xLabel: LABELS[varied],
    yLabel: 'Units ordered',
    x: states.map((state) => state[varied]),
    y: policies.map((policy) =>
      states.map((state) => orderIn(policy, { ...observationOf(state, config), ...seasonal })),
    ),
  });

  /** From a little below 0 to a little past the last position at which any policy orders. */
  function byPosition(held: ProbedState): ActionCurve {
    const over = (least: number, most: number): ActionCurve =>
      curve(
        'inventoryPosition',
        spread(least, most, true).map((inventoryPosition) => ({ ...held, inventoryPosition })),
      );
    const wide = over(0, 3 * (cover * held.forecast + 2 * held.sd * Math.sqrt(varianceFactor(cover, alpha))) + 10);
    const last = wide.x.findLast((_, index) => wide.y.some((orders) => orders[index] > 0));
    const most = Math.ceil(1.15 * (last ?? 0)) + 3;
    return over(config.lostSales ? 0 : -Math.ceil(most / 6), most);
  }

  // The forecast's standard deviation half-way through an episode.
  const drift = Math.min(3 * mean, alpha * sd * Math.sqrt(length / 2));
  const [low, high] = [Math.max(mean / 4, mean - drift), mean + drift];
  const sds = beta > 0 && sd > 0 ? spread(Math.max(sd / 4, Math.sqrt(leastVariance(mean))), 2 * sd) : [];
  const periods = config.episodeEnd === 'terminate' ? spread(length, 1, true) : [];
  return [
    ...(drift > mean / 50 ? [low, mean, high] : [mean]).map((forecast) => byPosition(atForecast(forecast))),
    curve('forecast', drift > 0 ? spread(low, high).map(atForecast) : []),
    curve(
      'sd',
      sds.map((sd) => ({ ...start, sd })),
    ),
    curve(
      'periodsLeft',
      periods.map((periodsLeft) => ({ ...start, periodsLeft })),
    ),
  ].filter(({ x }) => x.length > 1);
}
