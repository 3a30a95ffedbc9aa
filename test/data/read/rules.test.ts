import { Command } from 'commander';
import { expect, test } from 'vitest';
import { addHistoryFlags, historyOptions } from '../../../src/cli/history-flags.js';
import { demandOf, read } from './make-file.js';

const log = [
  'Invoice,Item,Date,Qty',
  '1,A,2024-01-01,5',
  '2,A,2024-01-01,-2',
  '3,B,2024-01-03,1',
  '4,A,2024-01-04,-4',
  '5,A,2024-01-08,6',
];

test('a log has zeros on absent days, and nets returns before it clips', async () => {
  const histories = await read(log);
  expect(demandOf(histories)).toEqual({ A: [3, 0, 0, 0, 0, 0, 0, 6], B: [0, 0, 1, 0, 0, 0, 0, 0] });
  expect(histories.reading.counts).toMatchObject({ returns: 2, clipped: 1, absent: 12, repeats: 1 });
  expect(histories.reading.totals).toEqual({ gross: 12, raw: 6, netted: 6, clipped: 10, demand: 10 });
  expect(histories.lines.at(-1)).toBe('Total demand: 12 before returns, 6 after them, 10 after clipping.');
});

test('returns are netted over the longer period, and a part period is remarked on', async () => {
  const histories = await read(log, { periodLength: 'week' });
  expect(demandOf(histories)).toEqual({ A: [0, 6], B: [1, 0] });
  expect(histories.lines.join()).toContain('only part of its last week');
});

test.each([
  ['1,-2,3', { returns: 'ignore' }, [1, 0, 3], { returns: 1, clipped: 0 }],
  ['0.4,0.4,0.4', {}, [0, 1, 0], { fractions: 3 }],
  ['0.4,0.4,0.6', { fractions: 'round' }, [0, 0, 1], { fractions: 3 }],
  ['1,,3', {}, [1, 0, 3], { gaps: 1 }],
  ['1,NA,3', { gaps: 'skip' }, [1, 3], { gaps: 1 }],
  ['1,0,', {}, [1, 0], { earlyEnds: 1, gaps: 0 }],
  [',2,3', {}, [2, 3], { lateStarts: 1 }],
  [',2,', { ends: 'zero' }, [0, 2, 0], { lateStarts: 0, earlyEnds: 0 }],
])('the row %s with %j is %j', async (row, options, demand, counts) => {
  const { items, reading } = await read(['sku,2024-01,2024-02,2024-03', `A,${row}`], options);
  expect(items[0].demand).toEqual(demand);
  expect(reading.counts).toMatchObject(counts);
});

test.each([
  ['returns', '1,-2,3', 'Cell C2'],
  ['fractions', '1,2.5,3', 'period 2024-02-01'],
  ['gaps', '1,,3', 'period 2024-02-01'],
])('%s can be made an error', async (rule, row, place) => {
  await expect(read(['sku,2024-01,2024-02,2024-03', `A,${row}`], { [rule]: 'error' })).rejects.toThrow(place);
});

test.each([
  ['before the periods', ['sku,Price,Lead time (days),2024-01,2024-02', 'A,2.5,45,1,2']],
  ['after the periods', ['sku,Jan 24,Feb 24,Lead time demand,LT,Unit cost', 'A,1,2,40,6 wks,$2.50']],
  ['beside an unnamed quantity', ['sku,date,price,lead_time,n', 'A,2024-01,2.5,2,1', 'A,2024-02,2.5,2,2']],
  ['in French', ['Référence;Mois;Quantité;Prix;Délai (jours)', 'A;janv.-24;1;2,50 €;45', 'A;févr.-24;2;2,50 €;45']],
])('a price and a lead time %s belong to the item and are not demand', async (_, lines) => {
  const item = { id: 'A', demand: [1, 2], start: 0, startDate: '2024-01-01', price: 2.5, leadTime: 2 };
  expect((await read(lines)).items).toEqual([item]);
});

test('with a column per item, a stated layout admits names with a word such as stock, but no price', async () => {
  const lines = ['date,Milk,Chicken stock,Price,Stock level,Total', '2024-01,1,2,9,9,3', '2024-02,3,4,9,9,7'];
  expect(demandOf(await read(lines, { layout: 'columns' }))).toEqual({ Milk: [1, 3], 'Chicken stock': [2, 4] });
});

test.each([
  [['sku,1,2', 'ab,1,2', 'AB,3,4'], '"ab" and "AB"'],
  [['sku,1,2', '7,1,2', '007,3,4'], '"7" and "007"'],
  [['sku,1,2', '4.00638E+12,1,2'], 'has lost digits'],
  [['sku,1,2,3', 'A,1,2,3', 'B,1,2'], 'may be cut off'],
  [['demand', '1', '', '2'], 'no cell filled (row 3)'],
  [['demand', '1', '2'], 'first value is taken as the oldest'],
  [['date,sales', '2024-01,19.99', '2024-02,5.25'], 'money and not units'],
  [['sku,date,qty', 'A,2024-01,1', 'A,2024-01,3', 'A,2024-02,0'], 'Repeats: 1 value'],
])('the lines on %j remark %s', async (lines, remark) => {
  expect((await read(lines)).lines.join('\n')).toContain(remark);
});

test('flags become reading options, and other flags are passed over', () => {
  const command = addHistoryFlags(new Command()).option('--json');
  command.parse(['--id-columns', 'Store,Item', '--header-row', '0', '--only-rows', 'Type=Sale', '--json'], {
    from: 'user',
  });
  expect(historyOptions(command.opts())).toEqual({ idColumns: ['Store', 'Item'], headerRow: 0, onlyRows: 'Type=Sale' });
});
