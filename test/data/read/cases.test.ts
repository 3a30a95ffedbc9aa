// Made-up files, each of a kind that was once read wrongly without a word.
import { expect, test } from 'vitest';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { demandOf, follow, totalsOf } from './make-file.js';

const pathOf = (name) => `test/fixtures/cases/${name}`;
const till = { Bun: 5, Cocoa: 3, Flapjack: 2 };
const hinges = { Hinge: 22, Latch: 6 };
const stacked = { 'K-10': 30, 'K-20': 6, 'K-30': 54 };

test.each([
  ['hour-and-left-over-as-items.csv', { Lozenges: 12, Plasters: 44 }, 6, 'Not used: "Hour", "Left Over"'],
  ['hour-joins-the-id.csv', { Balm: 16, Gauze: 14 }, 3, 'Not used: "Hour"'],
  ['shift-taken-as-item.csv', { Qty: 31 }, 5, 'Not used: "Shift"'],
  ['stacked-headers.xlsx', stacked, 6, 'rows 1 and 2'],
  ['stacked-headers-silent.xlsx', stacked, 6, 'rows 1 and 2'],
  ['pivot-before-data.xlsx', hinges, 4, 'Sheets not read: "Pivot"'],
  ['pivot-before-stock-issues.xlsx', hinges, 4, 'on sheet "Stock issues"'],
  ['no-break-space-in-id.csv', { 'AB 12': 24, CD34: 9 }, 6, '2 items'],
  ['year-month-no-header.csv', { Gasket: 94, Washer: 235 }, 6, '2023-10-01 to 2024-03-01'],
  ['lead-time-in-days.csv', { R1: 30, R2: 6, R3: 54 }, 6, /Warning: "Lead time" .*`leadTimeUnit` day/],
  ['long-table.parquet', hinges, 4, '4 months'],
  // Written by pandas, with zstd. In UTC these are 22:00 and 23:00 of the month before.
  ['berlin-midnights.parquet', { A: 15 }, 5, '2024-01-01 to 2024-05-01'],
  ['portuguese-qtd.csv', { Caneca: 22, Prato: 7 }, 4, 'Not used: "Valor"'],
  ['portuguese-qtd-beside-vendas.csv', { Caneca: 22, Prato: 7 }, 4, 'Not used: "Vendas"'],
  ['merged-quantity.xlsx', { Bracket: 24 }, 6, 'B3:B4'],
  ['hidden-rows.xlsx', { H1: 10, H2: 210, H3: 5 }, 4, 'Read like the rest: 1 hidden row (row 3)'],
  ['serial-dates-1904.xlsx', { Spool: 30 }, 6, '2024-01-01 to 2024-06-01'],
  ['styled-last-column.xlsx', { W1: 10, W2: 5 }, 4, '4 months'],
])('%s is read unaided', async (name, totals, periods, remark) => {
  const histories = await readHistories(pathOf(name));
  expect(totalsOf(histories)).toEqual(totals);
  expect(histories.items.map(({ demand }) => demand.length)).toEqual(Object.keys(totals).map(() => periods));
  expect(histories.lines.join('\n')).toMatch(remark);
});

test.each([
  ['till-log-no-header.csv', {}, 'Column "C" looks like receipt numbers', till],
  ['till-log-no-header.csv', { idColumns: ['D'] }, 'Column "C" looks like receipt numbers', till],
  ['till-log-no-header-one-stamp.csv', {}, 'Column "B" looks like receipt numbers', till],
  ['till-log-no-quantity.csv', {}, '`countRows`', till],
  ['movements-with-reversals.csv', {}, '"Movement type=Issue,Reversal"', { 'V-7': 9 }],
])('%s with %j is refused, and all of the advice is right', async (name, options, cause, totals) => {
  const { message, readings } = await follow(pathOf(name), options);
  expect(message).toContain(cause);
  expect(readings.map(totalsOf)).toEqual([totals]);
});

test.each([
  ['stacked-headers.xlsx', {}, [2, 3, 2]],
  ['stacked-headers-silent.xlsx', {}, [2, 3, 1]],
  ['lead-time-in-days.csv', { leadTimeUnit: 'day' }, [1, 2, 3]],
  ['lead-time-in-days.csv', { leadTimeUnit: 'period' }, [30, 45, 90]],
])('%s with %j has the lead times %j', async (name, options, leadTimes) => {
  const { items, lines } = await readHistories(pathOf(name), options);
  expect(items.map(({ leadTime }) => leadTime)).toEqual(leadTimes);
  expect(lines.join()).not.toContain('Warning');
});

test.each([{ onlyRows: 'Movement type=Issue,Reversal' }, {}])(
  'with %j, reversals are netted and receipts are not',
  async (options) => {
    const histories = await readHistories(pathOf('movements-with-reversals.csv'), {
      ...options,
      returns: 'demand',
      periodLength: 'month',
    });
    expect(demandOf(histories)).toEqual({ 'V-7': [4, 3, 2] });
    expect(histories.lines.at(-1)).toBe('Total demand: 20 before reversals, 9 after them, 9 after clipping.');
  },
);

test('hidden rows can be left out', async () => {
  const histories = await readHistories(pathOf('hidden-rows.xlsx'), { hiddenRows: 'skip' });
  expect(totalsOf(histories)).toEqual({ H1: 10, H3: 5 });
  expect(histories.lines).toContain('Left out: 1 hidden row (row 3).');
});

test('a table of True and False is no demand, and the refusal says where it goes', async () => {
  await expect(readHistories(pathOf('in-stock-flags.csv'))).rejects.toThrow(/"True" and "False".*`inStock`/);
});
