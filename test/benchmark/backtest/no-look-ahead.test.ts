import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { s1b, s2 } from '../../../src/agents/baselines/index.js';
import { optimal } from '../../../src/agents/optimal.js';
import { backtest } from '../../../src/benchmark/backtest/backtest.js';
import { fitHistories } from '../../../src/data/fit/fit-histories.js';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { baseStock, learned, tuned } from '../../../src/index.js';
import { trainPathwise } from '../../../src/train.js';
import { generated } from '../../data/fit/generated.js';
import { read } from '../../data/read/make-file.js';

describe.each(['base', 'item-ends', 'lead-time', 'price'])(
  'future-%s.csv, whose first ten months are those of the others',
  (name) => {
    const histories = async () => (await readHistories(`test/fixtures/cases/future-${name}.csv`)).items;

    test.each([
      [s2, {}, [20, 6, 7, 5]],
      [optimal, {}, [20, 6, 7, 5]],
      [optimal, { fixedCost: 200 }, [31, 0, 0, 18]],
    ])('gets the same first orders (%#)', async (policy, config, orders) => {
      const { policies } = await backtest(config, [policy], await histories(), { fitPeriods: 6, traces: 1 });
      expect(policies[0].trace.slice(0, 4).map(({ order }) => order)).toEqual(orders);
    });

    test('gets the lead time and price of its fitted months', async () => {
      expect(fitHistories(await histories(), { fitPeriods: 6 }).items[0]).toMatchObject({ leadTime: 2, price: 10 });
    });
  },
);

test('a lead time that the caller sets or removes takes the place of all that the file says', async () => {
  const { items } = await readHistories('test/fixtures/cases/future-lead-time.csv');
  const fitted = (leadTime) => fitHistories([{ ...items[0], leadTime }], { fitPeriods: 6 }).items[0].leadTime;
  expect([items[0].leadTime, fitted(7), fitted(undefined)]).toEqual([4, 7, undefined]);
});

test('rows after toDate give no price', async () => {
  const { items } = await readHistories('test/fixtures/cases/future-price.csv', { toDate: '2023-10-31' });
  expect(items[0].price).toBe(10);
});

test('the forecast meets blank periods at the end of the fit before the replay begins', async () => {
  const { items } = await read(['Item,2024-01,2024-02,2024-03,2024-04,2024-05', 'A,8,8,,,3', 'B,1,1,1,1,1']);
  const { policies } = await backtest({ leadTime: 0 }, [s1b], items, { fitPeriods: 4, alpha: 0.5, traces: 1 });
  expect(policies[0].trace[0].forecast).toBe(2);
});

describe('changing anything after a date changes no fit and no order before it', { timeout: 60_000 }, () => {
  const [MONTHS, FITTED, ITEMS] = [18, 8, 20];
  const month = (at) => `${2023 + Math.floor(at / 12)}-${String((at % 12) + 1).padStart(2, '0')}`;
  const orBlank = (values) => fc.option(values, { nil: '', freq: 3 });
  // Quantities may be returns or fractions, and any row or cell may be missing.
  const row = fc.option(
    fc.tuple(
      fc.integer({ min: -4, max: 40 }).map((halves) => halves / 2),
      orBlank(fc.nat(2)),
      orBlank(fc.integer({ min: 1, max: 90 })),
      fc.nat(4),
    ),
    { freq: 4 },
  );
  const rowsOf = fc.array(row, { minLength: MONTHS, maxLength: MONTHS });
  const item = fc.record({ rows: rowsOf, begins: fc.nat(12), ends: fc.integer({ min: 4, max: 24 }) });
  const world = fc.array(item, { minLength: ITEMS, maxLength: ITEMS });

  /** An item that is always there pins the calendar, whose last month is the horizon and so known from the start. */
  const fileOf = (past, future, date) => [
    'Month,Item,Qty,Lead time (months),Price,In stock',
    ...Array.from({ length: MONTHS }, (_, at) => [
      `${month(at)},always,${at < date ? at % 5 : (future[0].rows[at]?.[0] ?? 0)},1,5,1`,
      ...(at < date ? past : future).flatMap(({ rows, begins, ends }, id) =>
        rows[at] && at >= begins - 6 && at < ends ? [`${month(at)},item ${id},${rows[at]}`] : [],
      ),
    ]).flat(),
  ];

  /** Its orders change with anything at all that a policy is told, the item's past and the pooled index included. */
  const echo = (config) => ({
    name: 'echo',
    act: (seen) =>
      [...JSON.stringify([config, seen])].reduce((hash, sign) => (31 * hash + sign.charCodeAt(0)) % 1009, 0),
  });

  async function decisions(lines, options, config) {
    const { items } = await read(lines, { ...options, returns: 'net', inStockColumn: 'In stock' });
    const result = await backtest(config, [echo], items, { fitPeriods: FITTED, seasonLength: 4, traces: ITEMS + 1 });
    const orders = Object.fromEntries(result.items.map(({ id }) => [id, []]));
    for (const { episode, order } of result.policies[0].trace) orders[result.items[episode].id].push(order);
    return { items, fit: fitHistories(items, { fitPeriods: FITTED }), orders };
  }

  test.each([
    [{ layout: 'long' }, { leadTime: 1, fixedCost: 20 }],
    [
      { layout: 'long', gaps: 'skip' },
      { leadTime: 1, lostSales: true, warmUp: 0 },
    ],
    [{ layout: 'log' }, { leadTime: 1, fixedCost: 20, periods: 7 }],
  ])('read with %j and played with %j', async (options, config) => {
    let compared = 0;
    const property = fc.asyncProperty(
      world,
      world,
      fc.integer({ min: FITTED, max: 14 }),
      async (past, future, date) => {
        const was = await decisions(fileOf(past, past, date), options, config);
        const is = await decisions(fileOf(past, future, date), options, config);
        const idsBefore = (end) =>
          new Set(
            fileOf(past, past, date)
              .filter((line) => line < month(end))
              .map((line) => line.split(',')[1]),
          );
        // A log lists an item from the file's first period on, with no demand until its first row.
        const fitOf = ({ fit }) => [
          fit.pooledAlpha,
          fit.items.filter(({ id }) => options.layout !== 'log' || idsBefore(date).has(id)),
        ];
        expect(fitOf(is)).toEqual(fitOf(was));
        for (const { id, start, skipped = [] } of was.items) {
          if (!was.orders[id] || !is.orders[id]) continue;
          const closedUp = skipped.filter((period) => start + period >= FITTED && start + period < date).length;
          // A period's order comes before its demand, so the order of the first changed period counts too.
          const count = Math.min(date - FITTED + 1 - closedUp, was.orders[id].length, is.orders[id].length);
          expect(is.orders[id].slice(0, count)).toEqual(was.orders[id].slice(0, count));
          compared += count;
        }
      },
    );
    await fc.assert(property, { seed: 10, numRuns: 5, unbiased: true, endOnFailure: true });
    expect(compared).toBeGreaterThan(100);
  });
});

test('later demand changes no order of learned, tuned or a bare rule', { timeout: 120_000 }, async () => {
  const [FITTED, DATE, PERIODS] = [16, 19, 24];
  const world = fc.array(fc.array(fc.nat(9), { minLength: PERIODS, maxLength: PERIODS }), {
    minLength: 6,
    maxLength: 6,
  });
  async function decisions(past, future, date) {
    const items = past.map((demand, id) => ({
      id: `${id}`,
      demand: demand.map((value, at) => (at < date ? value : future[id][at]) * (at % 4 === 3 ? 5 : 1)),
      outOfStock: [id + 2],
      price: id + 1,
    }));
    const options = { fitPeriods: FITTED, seasonLength: 4, steps: 8000 };
    const agent = await trainPathwise({ leadTime: 1 }, { ...options, histories: items });
    const { policies } = await backtest({ leadTime: 1 }, [learned, tuned, baseStock, agent], items, {
      ...options,
      traces: 6,
    });
    const orders = policies.map(({ trace }) =>
      trace.filter(({ period }) => period <= date - FITTED + 1).map(({ order }) => order),
    );
    return { orders, steps: agent.training.steps, costs: policies.map(({ cost }) => cost.mean) };
  }
  const property = fc.asyncProperty(world, world, fc.constantFrom(FITTED, DATE), async (past, future, date) => {
    const [was, is] = [await decisions(past, past, date), await decisions(past, future, date)];
    expect([is.orders, is.steps]).toEqual([was.orders, was.steps]);
    expect(is.costs).not.toEqual(was.costs);
  });
  await fc.assert(property, { seed: 3, numRuns: 2, unbiased: true, endOnFailure: true });
});

test('later demand of any item changes no pooled season or trend, and no order before it', async () => {
  const past = generated({ mean: 20, sd: 5, season: [0.5, 1, 1.5, 1], trend: 1.5 }, 30, 40);
  const later = generated({ mean: 90, sd: 5, season: [1.5, 0.2, 0.2, 2], trend: -2 }, 31, 40, 1);
  const options = { fitPeriods: 24, seasonLength: 4 };
  const play = async (histories) => {
    const { policies } = await backtest({ leadTime: 1 }, [s2], histories, { ...options, traces: 30 });
    return { fit: fitHistories(histories, options), trace: policies[0].trace };
  };
  const was = await play(past);
  expect(was.fit.seasonAndTrend).toMatchObject({ season: expect.any(Array), growth: expect.any(Number) });
  for (const date of [24, 29]) {
    const changed = past.map(({ id, demand }, item) => ({
      id,
      demand: [...demand.slice(0, date), ...later[item].demand.slice(date, 40 - (item % 3))],
    }));
    const is = await play([...changed, { id: 'new', start: date, demand: later[30].demand.slice(date) }]);
    const ordersBefore = ({ trace }) => trace.filter(({ period }) => period <= date - 23).map(({ order }) => order);
    expect({ ...is.fit, leftOut: [] }).toEqual(was.fit);
    expect(ordersBefore(is)).toEqual(ordersBefore(was));
  }
});
