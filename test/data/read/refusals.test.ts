import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { InputError } from '../../../src/errors.js';
import { scratchFolder } from '../../cli/run-cli.js';
import { demandOf, follow, read, saved, workbook } from './make-file.js';

async function messageOf(reading) {
  const error = await reading.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const sheet = (quantity) => [
  ['sku', 'Jan 2024', 'Feb 2024'],
  ['A', quantity, 2],
];

test.each([
  [
    'a date that may be day-first',
    ['sku,date,qty', 'A,1/1/2024,1', 'A,2/1/2024,2'],
    'Cell B3 ("2/1/2024")',
    { dateOrder: 'month-first' },
    { A: [1, 2] },
  ],
  [
    'a mark that may be decimal',
    ['sku\t1\t2', 'A\t1,000\t2'],
    'Cell B2 ("1,000")',
    { decimal: 'point' },
    { A: [1000, 2] },
  ],
  [
    'periods that may count back',
    ['sku,M-1,M-2', 'A,1,2'],
    'Cell B1 ("M-1")',
    { timeOrder: 'newest-first' },
    { A: [2, 1] },
  ],
  [
    'two quantities',
    ['Date,Item,Purchase Qty,Sales', '2024-01-01,A,100,1', '2024-01-02,A,99,2'],
    '"Purchase Qty", "Sales"',
    { quantityColumn: 'sales' },
    { A: [1, 2] },
  ],
  [
    'a value beside a temperature',
    ['date,value,temperature', '2024-01-01,1,2.5', '2024-01-02,0,2.7'],
    '"value", "temperature"',
    { quantityColumn: 'B' },
    { value: [1, 0] },
  ],
  [
    'two dates',
    ['sku,Booked,Wanted,qty', 'A,2024-01-01,2024-02-01,1', 'A,2024-01-02,2024-03-01,2'],
    '"Booked", "Wanted"',
    { dateColumn: 2 },
    { A: [1, 2] },
  ],
  [
    'rows of prices among rows of sales',
    [
      'sku,date,measure,value',
      'A,2024-01-01,Sales,1',
      'A,2024-01-01,Price,9.5',
      'A,2024-02-01,Sales,2',
      'A,2024-02-01,Price,9.5',
      'A,2024-03-01,Sales,2',
      'A,2024-03-01,Price,9.5',
    ],
    'Cell C3 ("Price")',
    { onlyRows: 'measure=sales' },
    { A: [1, 2, 2] },
  ],
  [
    'rows of forecasts in a wide table',
    ['sku,type,2024-01,2024-02', 'A,Actual,1,2', 'A,Forecast,5,5', 'B,Actual,1,2', 'B,Forecast,5,5'],
    'Cell B3 ("Forecast")',
    { onlyRows: 'type!=Forecast' },
    { A: [1, 2], B: [1, 2] },
  ],
  [
    'receipts among issues',
    [
      'Date,Item,Type,Qty',
      '2024-01-01,A,Receipt,100',
      '2024-01-02,A,Issue,2',
      '2024-01-05,A,Issue,3',
      '2024-01-09,A,Return,1',
      '2024-01-09,A,Issue,1',
    ],
    'Cell C2 ("Receipt")',
    { onlyRows: 'Type=Issue' },
    { A: [2, 0, 0, 3, 0, 0, 0, 1] },
  ],
  [
    'stock movements with signs',
    [
      'Material;Plant;Movement Type;Posting Date;Qty in unit of entry;Unit of Entry;Amount in LC',
      '000123;1000;261;02.01.2024;5-;EA;12,50-',
      '000123;1000;101;03.01.2024;50;EA;120,00',
      '000123;1000;261;05.01.2024;3-;EA;7,50-',
      '000456;1000;261;05.01.2024;2-;EA;1,00-',
    ],
    '3 of the 4 quantities',
    { returns: 'demand' },
    { '000123/1000': [5, 0, 0, 3], '000456/1000': [0, 0, 0, 2] },
  ],
  [
    'groups among the items of a pivot table',
    [
      'Sum of Qty,Column Labels,,,',
      'Row Labels,Jan,Feb,Mar,Grand Total',
      'North,5,7,9,21',
      'A,2,3,4,9',
      'B,3,4,5,12',
      'South,3,3,3,9',
      'A2,1,1,2,4',
      'C,2,2,1,5',
      'Grand Total,8,10,12,30',
    ],
    'row 9',
    { onlyRows: 'Row Labels!=North,South' },
    { A: [2, 3, 4], B: [3, 4, 5], A2: [1, 1, 2], C: [2, 2, 1] },
  ],
  [
    'an unmarked total on top',
    ['sku,1,2,3,4', 'Acme,3,4,5,6', 'A,1,2,3,4', 'B,1,0,1,0', 'C,1,2,1,2'],
    'Row 2',
    { onlyRows: 'sku=A' },
    { A: [1, 2, 3, 4] },
  ],
  [
    'rows that were pasted twice',
    [
      'sku,date,qty',
      'A,2024-01-01,1',
      'A,2024-02-01,0',
      'A,2024-03-01,3',
      'A,2024-01-01,1',
      'A,2024-02-01,0',
      'A,2024-03-01,3',
    ],
    'cell B2 ("2024-01-01")',
    { layout: 'long' },
    { A: [2, 0, 6] },
  ],
  [
    'weeks that come again without a year',
    ['sku,week,qty', 'A,1,1', 'A,2,2', 'A,1,3', 'A,2,4'],
    'cell B2 ("1")',
    { layout: 'log' },
    { A: [4, 6] },
  ],
  ['an item on two rows', ['sku,1,2', 'A,1,2', 'A,3,5'], 'Rows 2 and 3', { idColumns: ['sku'] }, { A: [4, 7] }],
  [
    'names written once above their rows',
    [
      'Acme Ltd',
      'Sales by Item Detail',
      'January 2024',
      '',
      ',Date,Transaction Type,Num,Customer,Qty,Sales Price,Amount',
      'Bolt,,,,,,,',
      ',01/13/2024,Invoice,1001,Al,2,1.00,2.00',
      ',01/15/2024,Invoice,1002,Bo,3,1.00,3.00',
      'Total for Bolt,,,,,5,,5.00',
      'Nut,,,,,,,',
      ',01/14/2024,Invoice,1003,Al,7,1.00,7.00',
      'Total for Nut,,,,,7,,7.00',
    ],
    'Cell A7',
    { blankIds: 'above' },
    { Bolt: [2, 0, 3], Nut: [0, 7, 0] },
  ],
  [
    'a date that stands for none',
    ['sku,date,qty', 'A,1900-01-01,9', 'A,2024-01-01,1', 'A,2024-01-02,0', 'A,2024-01-03,2'],
    'Cell B2 ("1900-01-01")',
    { fromDate: '2024-01-01' },
    { A: [1, 0, 2] },
  ],
  [
    'two sheets of demand',
    workbook({ North: sheet(1), South: sheet(5) }),
    '"North", "South"',
    { sheet: 'south' },
    { A: [5, 2] },
  ],
])('for %s, the message names the place and an option that settles it', async (_, content, place, options, demand) => {
  const message = await messageOf(read(content));
  expect(message).toContain(place);
  expect(message).toContain(`\`${Object.keys(options)[0]}\``);
  expect(demandOf(await read(content, options))).toEqual(demand);
  // Whatever advice comes with its result must give that result.
  if (message.includes(' gives ')) expect((await follow(saved(content))).readings.map(demandOf)).toContainEqual(demand);
});

test.each([
  ['an empty file', '', 'is empty'],
  ['a header alone', ['sku,date,qty'], 'only one row'],
  ['JSON', '[{"sku":1}]', 'is JSON'],
  [
    'prices and lead times alone',
    ['Date,Item,Price,Lead time', '2024-01-01,A,100,1', '2024-01-02,A,99,2'],
    'is plainly the demand',
  ],
  ['a list price alone', ['Date,Item,MSRP', '2024-01-01,A,100', '2024-01-02,A,99'], 'is plainly the demand'],
  ['a word for a quantity', ['sku,1,2', 'A,1,2', 'B,3,few'], 'Cell C3 ("few")'],
  ['a spreadsheet error in one column', ['demand', '1', '#DIV/0!', '2'], 'Cell A3'],
  ['a quote left open', ['sku,1,2', '"A,1,2', 'B,3,4'], 'Row 2 has a quote'],
  ['a row shifted by a comma', ['sku,1,2', 'A,1,2', 'Bolt, big,3,4'], 'Cell D3'],
  ['a day that the calendar lacks', ['date,qty', '2024-02-28,1', '2024-02-30,1'], 'Cell A3'],
  [
    'months under fiscal years',
    ['Fiscal Year,Month,Product,Units', '2023,Nov,A,1', '2023,Dec,A,2', '2023,Jan,A,3', '2023,Feb,A,4'],
    'Cell B4 ("Jan")',
  ],
  [
    'a second table below the first',
    ['sku,Jan 2023,Feb 2023', 'A,1,2', 'B,3,4', '', 'sku,Jan 2024,Feb 2024', 'C,10,10'],
    'Cell B5 ("Jan 2024")',
  ],
  ['a quantity past the limit', ['demand', '1', '1e13'], 'the limit'],
  ['a picture', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'neither text nor a workbook'],
  ['a compressed file', gzipSync('demand\n1\n'), 'Unpack it'],
  ['half a workbook', workbook({ Data: sheet(1) }).subarray(0, 3000), 'does not open as a workbook'],
  [
    'two encodings in one file',
    Buffer.concat([Buffer.from('sku,1,2\nCafé,1,2\n'), Buffer.from('Thé,3,4\n', 'latin1')]),
    'partly UTF-8',
  ],
])('the refusal of %s names its cause', async (_, content, cause) => {
  expect(await messageOf(read(content))).toContain(cause);
});

test.each([
  [{ quantityColumn: 'units' }, 'Choose from "sku", "date", "qty"'],
  [{ onlyRows: 'sku=B' }, 'Column "sku" holds "A"'],
  [{ onlyRows: 'sku' }, '`onlyRows`'],
  [{ periodLength: 'week' }, 'cannot be split'],
  [{ timeOrder: 'newest-first' }, 'Leave it out'],
  [{ sheet: 1 }, 'has no sheets'],
  [{ sheets: 1 }, 'sheets'],
])('the options %j do not fit a monthly CSV file', async (options, cause) => {
  expect(await messageOf(read(['sku,date,qty', 'A,2024-01,1', 'A,2024-02,2'], options))).toContain(cause);
});

test('a folder and a missing file are bad input', async () => {
  const folder = scratchFolder();
  expect(await messageOf(readHistories(folder))).toContain('a folder');
  expect(await messageOf(readHistories(`${folder}/none.csv`))).toContain('none.csv');
});
