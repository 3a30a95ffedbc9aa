import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readHistories } from '../../../src/data/read/read-histories.js';

const folder = process.env.INVENTORY_GYM_DATA;
const sum = (values) => values.reduce((total, value) => total + value, 0);

test.for([
  ['carparts.csv', 2674, 51, 66_194, { periodLength: 'month', counts: { earlyEnds: 165 } }],
  ['carparts.tsf', 2674, 51, 66_194, { periodLength: 'month', counts: { earlyEnds: 165 } }],
  ['raf.xls', 5000, 84, 605_764, { firstDate: '1996-01-01', columns: { price: 'PRICE (£)' } }],
  ['auto.xls', 3000, 24, 320_386, { timeOrder: 'newest-first' }],
  ['m5_wide_50.csv', 50, 1941, 106_876, { periodLength: 'day' }],
  ['m5_long_nixtla.csv', 8, 1969, 26_922, { layout: 'long' }],
  ['vn2_sales.csv', 599, 157, 276_648, { periodLength: 'week', columns: { id: ['Store', 'Product'] } }],
  ['online_retail_slice.csv', 242, 374, 217_085, { counts: { returns: 1152 }, totals: { gross: 217_085 + 22_318 } }],
])('%s loads with no options as %i series of %i periods', async ([name, count, periods, total, facts], { skip }) => {
  skip(!folder, 'INVENTORY_GYM_DATA does not name a folder of real demand histories');
  const { items, reading } = await readHistories(join(folder, name));
  expect(items).toHaveLength(count);
  expect(reading).toMatchObject({ periods, totals: { raw: total, netted: total } });
  expect(reading).toMatchObject(facts);
  expect(sum(items.map(({ demand }) => sum(demand)))).toBe(reading.counts.returns > 0 ? reading.totals.clipped : total);
  if (name === 'raf.xls') expect(items.filter(({ leadTime }) => leadTime === 0)).toHaveLength(627);
});
