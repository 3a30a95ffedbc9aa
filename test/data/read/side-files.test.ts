import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fitHistories } from '../../../src/data/fit/fit-histories.js';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { readStock } from '../../../src/data/read/read-stock.js';
import { fitSummary } from '../../../src/report/fit-table.js';
import { parquet, read, saved, totalsOf, workbook } from './make-file.js';

const SALES = 'test/fixtures/cases/in-stock-sales.csv';
const weeks = ['2024-01-01', '2024-01-08', '2024-01-15', '2024-01-22', '2024-01-29', '2024-02-05'];
const out = { T1: [2, 3], T2: [4] };
const marksOf = ({ items }) => Object.fromEntries(items.map(({ id, outOfStock }) => [id, outOfStock]));
const long = (header, yes, no) => [
  header,
  ...Object.keys(out).flatMap((id) => weeks.map((week, at) => [id, week, out[id].includes(at) ? no : yes])),
];

describe('periods out of stock', () => {
  test('keep their sales, and are not fitted', async () => {
    const histories = await readHistories(SALES, { inStock: 'test/fixtures/cases/in-stock-flags.csv' });
    expect([totalsOf(histories), marksOf(histories)]).toEqual([{ T1: 20, T2: 6 }, out]);
    expect(histories.lines.join()).toContain('3 periods of 2 items');
    const fit = fitHistories(histories.items, { alpha: 0 });
    // The means of 4, 5, 6, 5 and of 1, 0, 2, 1, 2.
    expect(fit.items).toMatchObject([
      { periods: 6, totalDemand: 20, outOfStock: 2, mean: 5 },
      { periods: 6, totalDemand: 6, outOfStock: 1, mean: 1.2 },
    ]);
    expect(fitSummary(fit)).toContain('Not fitted: 3 periods out of stock, of 2 items.');
    expect(fitHistories(histories.items, { alpha: 0, fitPeriods: 3 }).items[0]).toMatchObject({
      outOfStock: 1,
      mean: 4.5,
    });
  });

  test('at the start move the start, and an item that was never in stock is still fitted', () => {
    const histories = [
      { id: 'late', demand: [0, 0, 3, 5], outOfStock: [0, 1] },
      { id: 'never', demand: [0, 2], outOfStock: [0, 1] },
    ];
    expect(fitHistories(histories, { alpha: 0 }).items).toMatchObject([{ mean: 4, start: { period: 3 } }, { mean: 1 }]);
    expect(() => fitHistories([{ id: 'a', demand: [1], outOfStock: [1] }])).toThrow('Count them from 0');
  });

  test.each([
    ['a long table of words', long(['Artikel', 'Woche', 'Verfügbar'], 'ja', 'nein').map(String)],
    ['a long table without a header', long([], 'True', 'False').slice(1).map(String)],
    ['ones and zeros', long(['Item', 'Date', 'in_stock'], 1, 0).map(String)],
    ['levels of stock', long(['Item', 'Date', 'On hand stock'], 12, 0).map(String)],
    ['marks of stock-outs', long(['Item', 'Date', 'Stockout'], 0, 1).map(String)],
    [
      'a list of the days out of stock',
      ['Item,Date,Out of stock', 'T1,2024-01-16,1', 'T1,2024-01-28,1', 'T2,2024-01-29,1'],
    ],
    ['a workbook', workbook({ Notes: [['Read me']], Sheet2: long(['Item', 'Date', 'OK'], true, false) })],
    ['Parquet', parquet(long(['item', 'date', 'available'], true, false))],
    [
      'a column per item',
      ['Week,T2,T1', ...weeks.map((week, at) => `${week},${at === 4 ? 'N' : 'Y'},${at >> 1 === 1 ? 'N' : 'Y'}`)],
    ],
    [
      'other weeks, newest first',
      [`Item,2024-02-12,${weeks.toReversed().slice(0, 5)}`, 'T2,0,1,0,1,1,1', 'T1,0,1,1,0,0,1'],
    ],
  ])('are read from %s', async (_, file) => {
    expect(marksOf(await readHistories(SALES, { inStock: saved(file) }))).toEqual(out);
  });

  test('are read from a column beside the demand, and follow a series that is closed up', async () => {
    const lines = ['Item,Date,Qty,Shelf', 'A,2024-01,4,yes', 'A,2024-02,,yes', 'A,2024-03,0,no', 'A,2024-04,3,'];
    expect(marksOf(await read(lines, { inStockColumn: 'Shelf' }))).toEqual({ A: [2] });
    expect(marksOf(await read(lines, { inStockColumn: 'Shelf', gaps: 'skip' }))).toEqual({ A: [1] });
    expect(marksOf(await read(lines, { inStockColumn: 'Shelf', periodLength: 'quarter' }))).toEqual({ A: [0] });
  });

  test('of items in one file only are named', async () => {
    const { lines } = await readHistories(SALES, {
      inStock: saved([`Item,${weeks}`, 'T1,1,1,0,0,1,1', 'T9,1,1,1,1,1,1']),
    });
    expect(lines.join('\n')).toMatch(/Not in .*1 item \("T2"\).*\nOnly in .*1 item \("T9"\)/);
  });

  test('that seem to be the wrong way round are refused until their meaning is given', async () => {
    const inStock = saved(long(['Item', 'Date', 'Agortuta'], 0, 1).map(String));
    await expect(readHistories(SALES, { inStock })).rejects.toThrow('`inStockMarks`');
    expect(marksOf(await readHistories(SALES, { inStock, inStockMarks: 'out-of-stock' }))).toEqual(out);
  });

  test.each([
    [['Item,2023-01-02,2023-01-09', 'T1,1,0'], 'None of its periods'],
    [['Item,2024-01-07,2024-01-14', 'T1,1,0'], 'a mark a week from 2024-01-07'],
    [['Item,2024-01,2024-02', 'T1,1,0'], 'a mark a month'],
    [[`Item,${weeks}`, 'X,1,1,1,1,1,0'], 'No item of'],
    [[`Item,${weeks}`, 'T1,1,1,perhaps,1,1,0'], /^In .*Cell D2 \("perhaps"\)[^`]*$/],
  ])('are not taken from %j', async (file, cause) => {
    await expect(readHistories(SALES, { inStock: saved(file) })).rejects.toThrow(cause);
  });
});

describe('a stock file', () => {
  const histories = [{ id: '1/7' }, { id: '7/1' }];
  const items = [
    { id: '1/7', onHand: 5, onOrder: [0, 3] },
    { id: '7/1', onHand: -2, onOrder: [4, 0] },
  ];
  const rows = [
    [1, 7, 5, 0, 3],
    [7, 1, -2, 4, ''],
  ];

  test.each([
    ['as text', ['Store,Product,End Inventory,In Transit W+1,In Transit W+2', ...rows.map(String)]],
    [
      'under a title',
      workbook({
        Notes: [['Read me']],
        Sheet2: [
          ['Count of 1 May'],
          [],
          ['Filiale', 'Artikel', 'Bestand', 'Zulauf 1', 'Zulauf 2'],
          ...rows,
          ['Summe', '', 3, 4, 3],
        ],
      }),
    ],
    [
      'with backorders, in another order',
      parquet([
        ['on_order_2', 'on_order_1', 'safety_stock', 'backorders', 'on_hand', 'shop', 'sku'],
        [3, 0, 9, 0, 5, 1, 7],
        [0, 4, 9, 2, 0, 7, 1],
      ]),
    ],
  ])('is read %s', async (_, file) => {
    expect((await readStock(saved(file), histories)).items).toEqual(items);
  });

  test('has its key found from the ids of the histories, and names the items of one file only', async () => {
    const stock = await readStock(saved(['Gaia,Denda,Qty', 'A,North,5', 'B,North,6']), [
      { id: 'North/A' },
      { id: 'South/A' },
    ]);
    expect(stock).toMatchObject({
      items: [{ id: 'North/A', onHand: 5, onOrder: [] }],
      withoutStock: ['South/A'],
      withoutHistory: ['North/B'],
    });
    expect(stock.lines.join()).toMatch(/"South\/A".*"North\/B"/);
  });

  test.each([
    [
      ['Item,Izakinak,Bidean', 'A,5,3'],
      '`onHandColumn` "Izakinak"',
      { onHandColumn: 'Izakinak', onOrderColumns: ['C'] },
      [3],
    ],
    [
      ['Item,On hand,In transit,On order', 'A,5,3,1'],
      '"In transit,On order"',
      { onOrderColumns: ['In transit', 'On order'] },
      [3, 1],
    ],
    [['Item,Bin,On hand', 'A,x,2', 'A,y,3'], '`stockIdColumns` to "Item"', { stockIdColumns: ['Item'] }, []],
  ])('%j is refused with options that settle it', async (lines, advice, options, onOrder) => {
    await expect(readStock(saved(lines), [{ id: 'A' }])).rejects.toThrow(advice);
    expect((await readStock(saved(lines), [{ id: 'A' }], options)).items).toEqual([{ id: 'A', onHand: 5, onOrder }]);
  });

  test.each([
    [['Item,On hand', 'A,5', 'B,some', 'C,1'], /^In .*Cell B3[^`]*$/],
    [['Item,On hand,On order', 'A,5,-1'], 'Cell C2'],
    [['Item,On hand', 'B,5'], 'No item of'],
    [['Item,Price', 'A,5'], '`onHandColumn`'],
  ])('%j is refused', async (lines, cause) => {
    await expect(readStock(saved(lines), [{ id: 'A' }])).rejects.toThrow(cause);
  });
});

test("the VN2 contest's marks and stock have their published totals", async ({ skip }) => {
  skip(!process.env.INVENTORY_GYM_DATA, 'INVENTORY_GYM_DATA does not name a folder of real demand histories');
  const path = (name) => join(process.env.INVENTORY_GYM_DATA, 'vn2', name);
  const { items, lines } = await readHistories(path('sales.csv'), { inStock: path('in_stock.csv') });
  expect(lines.join('\n')).toMatch(/10,517 periods .* 0 units sold.*\n.*has 8 periods that the sales lack/);
  const stock = await readStock(path('initial_state.csv'), items);
  const sum = (units) => stock.items.reduce((total, item) => total + units(item), 0);
  expect([
    stock.items.length,
    sum(({ onHand }) => onHand),
    ...[0, 1].map((at) => sum(({ onOrder }) => onOrder[at])),
  ]).toEqual([599, 2225, 0, 1699]);
});
