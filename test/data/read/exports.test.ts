import { expect, test } from 'vitest';
import { runCli } from '../../cli/run-cli.js';
import { demandOf, read } from './make-file.js';

test.each([
  [
    'an SAP list between bars',
    [
      '15.01.2024   Dynamic List Display   1',
      '----------------------------',
      '|Material|Date      |Quantity|',
      '|--------------------------|',
      '|A1      |01.01.2024|     5  |',
      '|A1      |02.01.2024|     0  |',
      '|A1      |03.01.2024|     2  |',
      '----------------------------',
    ],
    { A1: [5, 0, 2] },
  ],
  [
    'a pivot table with years above months',
    [
      'Sum of Qty,Column Labels,,,,,,',
      ',2023,,2023 Total,2024,,2024 Total,Grand Total',
      'Row Labels,Nov,Dec,,Jan,Feb,,',
      'A,1,2,3,3,4,7,10',
      'B,,2,2,5,,5,7',
      'Grand Total,1,4,5,8,4,12,17',
    ],
    { A: [1, 2, 3, 4], B: [2, 5] },
  ],
  [
    'a pivot table with years, quarters and months',
    [
      'Sum of Qty,Column Labels,,,,',
      ',2023,,2024,,Grand Total',
      ',Qtr4,,Qtr1,,',
      'Row Labels,Nov,Dec,Jan,Feb,',
      'A,1,2,3,4,10',
      'B,1,2,5,1,9',
      'Grand Total,2,4,8,5,19',
    ],
    { A: [1, 2, 3, 4], B: [1, 2, 5, 1] },
  ],
  [
    'a pivot table with time running down',
    ['Row Labels,A,B,Grand Total', '2024-01,1,2,3', '2024-02,1,,1', '2024-03,4,2,6', 'Grand Total,6,4,10'],
    { A: [1, 1, 4], B: [2, 0, 2] },
  ],
  [
    'a pivot table with two measures under each month',
    [',2024-01,,2024-02,', 'sku,Qty,Revenue,Qty,Revenue', 'A,1,10,2,20', 'B,3,30,4,40'],
    { A: [1, 2], B: [3, 4] },
  ],
  [
    'a German pivot table',
    [
      'Summe von Menge;Spaltenbeschriftungen;;;',
      'Zeilenbeschriftungen;Jan 24;Feb 24;Mrz 24;Gesamtergebnis',
      'A;1.200;2;3;1.205',
      'B;4;5;6;15',
      'Gesamtergebnis;1.204;7;9;1.220',
    ],
    { A: [1200, 2, 3], B: [4, 5, 6] },
  ],
  [
    'a report with its total on top',
    ['sku,2024-01,2024-02', 'All products,4,6', 'A,1,2', 'B,3,4'],
    { A: [1, 2], B: [3, 4] },
  ],
  [
    'a report with a subtotal for each item',
    [
      'sku,date,qty',
      'A,2024-01-01,1',
      'A,2024-01-02,4',
      'A Total,,5',
      'B,2024-01-01,2',
      'B Total,,2',
      'Grand Total,,7',
    ],
    { A: [1, 4], B: [2] },
  ],
  [
    'ISO weeks through a year of 53',
    ['sku,week,qty', 'A,2020-W52,1', 'A,2020-W53,2', 'A,2021-W01,3'],
    { A: [1, 2, 3] },
  ],
  ['German calendar weeks', ['Artikel;KW 51/2023;KW 52/2023;KW 01/2024', 'A;1;2;3'], { A: [1, 2, 3] }],
  [
    'year and month in two columns',
    ['Year,Month,Product,Units', '2023,November,A,1', '2023,December,A,2', '2024,January,A,3'],
    { A: [1, 2, 3] },
  ],
  [
    'a year of two digits beside a month',
    ['Year,Month,Product,Units', '23,11,A,1', '23,12,A,2', '24,1,A,3'],
    { A: [1, 2, 3] },
  ],
  [
    'fiscal years and periods',
    ['FY,Period,Product,Units', 'FY23,1,A,1', 'FY23,2,A,2', 'FY23,3,A,2', 'FY24,1,A,3', 'FY24,2,A,3', 'FY24,3,A,3'],
    { A: [1, 2, 2, 3, 3, 3] },
  ],
  [
    'a row for each fiscal year',
    [
      'Item,Year,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar',
      'A,2022,1,2,3,4,5,6,7,8,9,10,11,12',
      'A,2023,13,14,15,16,17,18,19,20,21,22,23,24',
    ],
    { A: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24] },
  ],
  [
    "web shop orders, whose Name is the order's",
    [
      'Name,Email,Financial Status,Paid at,Currency,Subtotal,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku',
      '#1001,a@x,paid,2024-01-01 10:00:00 -0500,USD,20,22,2024-01-01 09:59:00 -0500,2,Mug,10,MUG',
      '#1001,a@x,,,,,,2024-01-01 09:59:00 -0500,1,Cap,5,CAP',
      '#1002,b@x,paid,2024-01-04 10:00:00 -0500,USD,10,11,2024-01-03 11:59:00 -0500,1,Mug,10,MUG',
    ],
    { CAP: [1, 0, 0], MUG: [2, 0, 1] },
  ],
  [
    'orders with a ship date and sales in money',
    [
      'Row ID,Order ID,Order Date,Ship Date,Customer Name,Region,Product ID,Category,Product Name,Sales,Quantity,Discount,Profit',
      '1,CA-1,11/8/2016,11/11/2016,Al,South,F-1,Furn,Chair,261.96,2,0,41.9',
      '2,CA-2,11/13/2016,11/16/2016,Bo,West,F-1,Furn,Chair,14.6,3,0,6.8',
    ],
    { 'F-1': [2, 0, 0, 0, 0, 3] },
  ],
  [
    'date and time of day in two columns',
    ['Date,Time,Item,Qty', '2024-01-01,10:00,A,1', '2024-01-01,11:00,A,2', '2024-01-03,10:00,A,3'],
    { A: [3, 0, 3] },
  ],
  [
    'Oracle timestamps',
    ['ITEM_NO,TRX_DATE,QTY', 'A,01-JAN-24,1', 'A,02-JAN-24,2', 'A,15-JAN-24 10.30.00.000000 AM,2'],
    { A: [1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2] },
  ],
  ['SAS dates', ['item,date,qty', 'A,01JAN2024,1', 'A,01FEB2024,2', 'A,01MAR2024:00:00:00,2'], { A: [1, 2, 2] }],
  [
    "an SQL client's output",
    [
      'sku,date,qty',
      '---,----,---',
      'A,2024-01-01 00:00:00.000,1',
      'A,2024-01-02 00:00:00.000,2',
      '',
      '(2 rows affected)',
    ],
    { A: [1, 2] },
  ],
  [
    'quoted line breaks',
    ['sku,description,date,qty', 'A,"two\nlines, ""x""",2024-01-01,1', 'A,"two\nlines",2024-01-02,0'],
    { A: [1, 0] },
  ],
  [
    'a key of two numeric columns',
    [
      'Store,Dept,Date,Weekly_Sales,IsHoliday',
      '1,1,2010-02-05,24,FALSE',
      '1,1,2010-02-12,46,TRUE',
      '1,1,2010-02-19,46,TRUE',
      '1,2,2010-02-05,5,FALSE',
      '1,2,2010-02-12,6,TRUE',
      '1,2,2010-02-19,6,TRUE',
    ],
    { '1/1': [24, 46, 46], '1/2': [5, 6, 6] },
  ],
  [
    'numbered rows with a key of store and family',
    [
      'id,date,store_nbr,family,sales,onpromotion',
      '0,2013-01-01,1,AUTO,0,0',
      '1,2013-01-01,1,BABY,2,0',
      '2,2013-01-02,1,AUTO,3,0',
      '3,2013-01-02,1,BABY,4,0',
    ],
    { '1/AUTO': [0, 3], '1/BABY': [2, 4] },
  ],
  ['a stock card', ['Date,Item,Qty In,Issued,Balance', '2024-01-01,A,100,0,100', '2024-01-02,A,0,2,98'], { A: [0, 2] }],
  [
    'sales beside the quantity available',
    ['Date,Item,Qty Available,Sales', '2024-01-01,A,100,1', '2024-01-02,A,99,2'],
    { A: [1, 2] },
  ],
  [
    'months marked as actuals',
    ['sku,Jan 2024 Actual,Feb 2024 Actual,Mar 2024 Actual', 'A,1,2,3', 'B,3,3,3'],
    { A: [1, 2, 3], B: [3, 3, 3] },
  ],
  [
    "R's V1, V2, V3 over names and values",
    ['"V1","V2","V3","V4"', '"M1","8","3","5"', '"M2","2","4",'],
    { M1: [8, 3, 5], M2: [2, 4] },
  ],
  ['Polish headers', ['Towar;Data;Ilość;Cena', 'A;2024-01-01;1;2,5', 'A;2024-01-02;2;2,5'], { A: [1, 2] }],
  ['a long table without a header', ['A,2024-01-01,1', 'A,2024-01-02,0', 'B,2024-01-01,4'], { A: [1, 0], B: [4] }],
  ['cells parted by spaces', ['sku date qty', 'A 2024-01-01 1', 'A 2024-01-02 2'], { A: [1, 2] }],
  ['one column', ['3', '0', '5'], { demand: [3, 0, 5] }],
  ['one row', ['3,0,5'], { demand: [3, 0, 5] }],
  ['names padded with zero bytes', ['sku,1,2', 'A\u0000\u0000,3,0'], { A: [3, 0] }],
  [
    'a tsf file',
    ['@relation x', '@attribute name string', '@frequency monthly', '@data', 'T1:1,?,3,?', 'T2:4,5,6,7'],
    { T1: [1, 0, 3], T2: [4, 5, 6, 7] },
  ],
])('no options are needed for %s', async (_, lines, demand) => {
  expect(demandOf(await read(lines))).toEqual(demand);
});

test("generate's output reads back", async () => {
  const { stdout } = runCli('generate --paths 3 --periods 1500 --mean 5 --sd 3');
  const paths = {};
  for (const [path, , demand] of stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))) {
    paths[path] ??= [];
    paths[path].push(Number(demand));
  }
  expect(Object.keys(paths)).toHaveLength(3);
  expect(demandOf(await read(stdout))).toEqual(paths);
});

test('a key is found although the first thousands of rows do not show it', async () => {
  const days = Array.from({ length: 3100 }, (_, day) => day + 1);
  const byRegion = ['North', 'South'].flatMap((region, at) => days.map((day) => `${region},A,${day},${at}`));
  expect(demandOf(await read(['Region,Item,Day,Sales', ...byRegion]))).toEqual({
    'North/A': days.map(() => 0),
    'South/A': days.map(() => 1),
  });
  const byDate = [1, 2].flatMap((month) => days.map((id) => `2024-0${month}-01,${id},${month}`));
  const { items } = await read(['date,id,sales', ...byDate]);
  expect(items.map(({ demand }) => demand)).toEqual(days.map(() => [1, 2]));
});

test('a file of many pieces keeps small, large, negative and fractional values exactly', async () => {
  // Each kind fills a block of values, and the quoted line breaks fall across the ends of pieces.
  const values = [255, 256, 65_536, -2, 2 ** 31, 0.5].flatMap((value) => [value, ...new Array(65_535).fill(1)]);
  const rows = values.map((value, at) => `${at >> 10},${at % 1024},${value},"é\r\n"`);
  const { items, reading } = await read(['sku,period,qty,note', ...rows]);
  expect([0, 64, 128, 192, 256, 320].map((at) => items[at].demand[0])).toEqual([255, 256, 65_536, 0, 2 ** 31, 1]);
  expect(reading.totals.raw).toBe(values.reduce((sum, value) => sum + value));
});
