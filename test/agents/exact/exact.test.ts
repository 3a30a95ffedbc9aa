import { describe, expect, test } from 'vitest';
import { defineProblem, fitTwoMoments, optimal, smooth, whyNoOptimum } from '../../../src/index.js';
import { rowsOf } from '../../reference.js';
import { oneItem } from './problems.js';
import { zipkinSetting } from './zipkin.js';

// Binomial, from 0 to 4, which keeps brute force quick.
const demand = { mean: 2, sd: 1, alpha: 0 };

/** An episode's expected cost in `inventory` over all demand paths: of `order`, or else the least over orders up to 14. */
function expectedCost(config, order?) {
  const {
    leadTime,
    penaltyCost = 9,
    fixedCost = 0,
    unitCost = 0,
    lostSales,
    periods,
    demand: { mean, sd, alpha },
  } = config;
  const known = new Map();
  const masses = new Map();
  const massesIn = ({ forecast, mse }) => {
    const key = `${forecast} ${mse}`;
    if (!masses.has(key)) {
      const { pmf, quantile } = fitTwoMoments(forecast, mse);
      masses.set(
        key,
        Array.from({ length: quantile(1 - 1e-7) + 1 }, (_, units) => pmf(units)),
      );
    }
    return masses.get(key);
  };
  function value(periodsLeft, net, pipeline, state) {
    if (periodsLeft === 0) return 0;
    const key = `${periodsLeft} ${net} ${pipeline} ${state.forecast} ${state.mse}`;
    if (known.has(key)) return known.get(key);
    const costOf = (quantity) => {
      const [due, ...later] = [...pipeline, quantity];
      return massesIn(state).reduce(
        (sum, mass, units) => {
          const left = net + due - units;
          const rest = value(periodsLeft - 1, lostSales ? Math.max(0, left) : left, later, smooth(state, units, alpha));
          return sum + mass * (Math.max(left, -penaltyCost * left) + rest);
        },
        quantity > 0 ? fixedCost + unitCost * quantity : 0,
      );
    };
    const inventoryPosition = pipeline.reduce((sum, each) => sum + each, net);
    const seen = {
      ...state,
      periodsLeft,
      net,
      pipeline,
      inventoryPosition,
      onHand: Math.max(0, net),
      backorders: Math.max(0, -net),
    };
    const orders = order
      ? [order(seen)]
      : Array.from({ length: Math.max(1, 15 - inventoryPosition) }, (_, each) => each);
    known.set(key, Math.min(...orders.map(costOf)));
    return known.get(key);
  }
  return value(periods, 0, new Array(leadTime).fill(0), { forecast: mean, mse: sd * sd });
}

describe('the exact solver', () => {
  const rows = rowsOf('lost_sales.csv').filter(
    (row) => row.lead_time <= (row.demand === 'poisson' ? 2 : 1) && row.penalty_cost % 15 === 4,
  );
  test.each(rows)("finds Zipkin's optimum: $demand, p $penalty_cost, lead time $lead_time", (row) => {
    const { longRunCost } = optimal(zipkinSetting(row));
    expect(longRunCost).toBeCloseTo(row.optimal, 3);
    expect(Math.abs(longRunCost - row.published_optimal)).toBeLessThan(0.006);
  });

  test.each([
    { lostSales: true, leadTime: 0, fixedCost: 6, unitCost: 2 },
    { lostSales: true, leadTime: 2, unitCost: 4 },
    { lostSales: true, leadTime: 1, unitCost: 12 },
    { lostSales: false, leadTime: 1, fixedCost: 10 },
    { lostSales: false, leadTime: 0, fixedCost: 10, unitCost: 12 },
  ])("has the long-run cost of inventory's own solvers: %j", (fields) => {
    const own = optimal({ demand, penaltyCost: 9, episodeEnd: 'truncate', ...fields });
    expect(optimal(oneItem({ demand, ...fields })).longRunCost / own.longRunCost).toBeCloseTo(1, 5);
  });

  test.each([
    { lostSales: true, leadTime: 1, fixedCost: 5 },
    { lostSales: true, leadTime: 1, unitCost: 6 },
    { lostSales: false, leadTime: 1, fixedCost: 5 },
    { lostSales: false, leadTime: 1, unitCost: 6 },
    { lostSales: false, leadTime: 0, unitCost: 8.9 },
    { lostSales: false, leadTime: 1, unitCost: 4, fixedCost: 12 },
    { lostSales: false, leadTime: 0, unitCost: 8.9, fixedCost: 12 },
  ])("and inventory's optimum both attain the least cost of a short episode: %j", (fields) => {
    const config = { demand, penaltyCost: 9, periods: 5, warmUp: 0, episodeEnd: 'terminate', ...fields };
    const least = expectedCost(config);
    const exact = optimal(oneItem(config));
    const asExact = ({ net, pipeline, forecast, mse, periodsLeft }) =>
      exact.act({ stock: net + (pipeline[0] ?? 0), later: [], forecast, mse, periodsLeft }).order;
    expect(expectedCost(config, asExact) / least).toBeCloseTo(1, 5);
    expect(expectedCost(config, optimal(config).act) / least).toBeCloseTo(1, 3);
  });

  const cycle = (changes) =>
    defineProblem({
      name: 'cycle',
      defaults: { demand: { mean: 1, sd: 0, alpha: 0 }, episodeEnd: 'truncate' },
      start: () => ({ stock: 0 }),
      actions: () => ({ order: { max: 6 } }),
      step: ({ stock }, { order }, { demand }) => {
        const left = stock + order - demand;
        return { state: { stock: left }, costs: { all: Math.max(left, -20 * left) + (order > 0 ? 8 : 0) } };
      },
      bounds: () => ({ stock: [-10, 10] }),
      ...changes,
    });

  test('settles on a periodic chain: the economic lot of 4 costs 8 / 4 + 3 / 2', () => {
    expect(optimal(cycle({})()).longRunCost).toBeCloseTo(3.5, 5);
  });

  test('acts in states that it never solved as in the nearest, and solves a setting once', () => {
    const problem = cycle({});
    const { act } = optimal(problem());
    const orderAt = (stock) => act({ stock, forecast: 1, mse: 0, periodsLeft: null }).order;
    expect([-500, 0, 0.2, 500].map(orderAt)).toEqual([6, 4, 4, 0]);
    expect(optimal(problem()).act).toBe(act);
  });

  test('two streams that share nothing cost the sum of their newsvendors', () => {
    const problem = defineProblem({
      name: 'two',
      defaults: { episodeEnd: 'truncate' },
      demands: () => [
        { mean: 0.5, sd: 0.5, alpha: 0 },
        { mean: 0.2, sd: 0.4, alpha: 0 },
      ],
      start: () => ({}),
      actions: () => ({ order: { max: 2, length: 2 } }),
      step: (_, { order }, { demand }) => ({
        state: {},
        costs: { all: order.reduce((sum, each, at) => sum + Math.max(each - demand[at], 3 * (demand[at] - each)), 0) },
      }),
    });
    const policy = optimal(problem());
    expect(policy.longRunCost).toBeCloseTo(0.5 + 3 * 0.2, 6);
    expect(policy.act({ forecast: [0.5, 0.2], mse: [0.25, 0.16], periodsLeft: null })).toEqual({ order: [1, 0] });
  });

  test.each([
    [{ bounds: undefined }, /stock ran from .* give it a range under bounds/],
    [{ bounds: () => ({ stock: [1, 5] }) }, /starts with stock at 0, outside its bounds/],
    [{ actions: () => ({ order: {} }) }, /order has no max/],
    [{ actions: () => ({ order: { max: 20_000 } }) }, /more than 10000/],
    [{ draws: () => ({ share: 'uniform' }) }, /share is 'uniform'/],
    [{ hidden: ['stock'] }, /stock is hidden/],
    [{ defaults: { demand: { alpha: 0.1 } } }, /Set `demand.alpha` to 0/],
    [{ defaults: { demand: { mean: 1e6, sd: 1e5, alpha: 0 } } }, /larger units/],
  ])('says why not without solving: %#', (changes, reason) => {
    const setting = cycle(changes)();
    expect(whyNoOptimum(setting)).toMatch(reason);
    expect(() => optimal(setting)).toThrow(reason);
  });

  test('needs no bounds where the horizon ends the growth', () => {
    const setting = cycle({ bounds: undefined })({ episodeEnd: 'terminate', periods: 3, warmUp: 0 });
    expect(optimal(setting).act({ stock: 0, forecast: 1, mse: 0, periodsLeft: 3 })).toEqual({ order: 3 });
  });

  test.each(['truncate', 'terminate'])('refuses a policy that leans on a bound: %s', (episodeEnd) => {
    expect(() => optimal(cycle({ bounds: () => ({ stock: [-10, 2] }) })({ episodeEnd }))).toThrow(
      /stock at its bound of 2 .* Widen/,
    );
  });

  test("takes over where a problem's own solver gives a reason", () => {
    const optimum = { whyNot: () => 'Not here.', solve: () => () => ({ order: 0 }) };
    expect(optimal(cycle({ optimum })()).longRunCost).toBeCloseTo(3.5, 5);
  });
});

describe("a unit cost in inventory's optimum", () => {
  test.each([{ unitCost: 6 }, { unitCost: 6, fixedCost: 4 }])('matches brute force under drift: %j', (fields) => {
    const drifting = { mean: 2, sd: 1, alpha: 0.1 };
    const config = { demand: drifting, leadTime: 0, penaltyCost: 9, periods: 3, warmUp: 0, ...fields };
    const least = expectedCost(config);
    expect(expectedCost(config, optimal(config).act) / least).toBeLessThan(1.002);
    expect(expectedCost(config, optimal({ ...config, unitCost: 0 }).act) / least).toBeGreaterThan(1.02);
  });

  test.each([0, 12])('matches brute force for listed probabilities, with fixed cost %d', (fixedCost) => {
    const config = { demand, leadTime: 1, penaltyCost: 9, unitCost: 7, fixedCost, periods: 5, warmUp: 0 };
    const listed = optimal({
      ...config,
      demand: { probabilities: [1, 4, 6, 4, 1].map((ways) => ways / 16), alpha: 0 },
    });
    expect(expectedCost(config, listed.act) / expectedCost(config)).toBeCloseTo(1, 6);
  });

  test('is refused from the penalty cost up, when backorders end with the episode', () => {
    expect(whyNoOptimum({ penaltyCost: 9, unitCost: 9 })).toMatch(/unit cost below the penalty cost/);
  });
});
