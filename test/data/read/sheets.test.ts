import * as xlsx from '@e965/xlsx';
import { describe, expect, test } from 'vitest';
import { demandOf, follow, read, saved, totalsOf, workbook } from './make-file.js';

const merge =
  (...ranges) =>
  (book) => {
    book.Sheets.Data['!merges'] = ranges.map(xlsx.utils.decode_range);
  };
const months = ['2024-01', '2024-02', '2024-03'];
const demand = { A: [4, 6, 5], B: [1, 0, 2] };
const wide = [
  ['Item', ...months],
  ['A', 4, 6, 5],
  ['B', 1, 0, 2],
];
const long = (header, more = () => []) => [
  header,
  ...Object.entries(demand).flatMap(([id, values]) =>
    values.map((value, at) => [months[at], id, value, ...more(value)]),
  ),
];

describe('a header of two rows', () => {
  const body = [
    ['A', 2, 4, 6, 5],
    ['B', 3, 1, 0, 2],
  ];

  test.each([
    [
      'labels above',
      [
        ['Item', 'Lead time', 'Demand'],
        ['', '', ...months],
      ],
      [],
    ],
    [
      'labels merged down',
      [
        ['Item', 'Lead time', 'Demand'],
        ['', '', ...months],
      ],
      ['A1:A2', 'B1:B2', 'C1:E1'],
    ],
    [
      'a caption in the corner',
      [
        ['Artikel', 'Lieferzeit', 'Bedarf'],
        ['Monat', '', ...months],
      ],
      ['C1:E1'],
    ],
    [
      'labels in halves',
      [
        ['Part', 'Lead', 'Sales'],
        ['number', 'time', ...months],
      ],
      [],
    ],
    [
      'a unit below',
      [
        ['SKU', 'Lead time', 'Sales'],
        ['', '(months)', ...months],
      ],
      [],
    ],
    [
      'labels below the periods',
      [
        ['', '', ...months],
        ['Item', 'Lead time'],
      ],
      [],
    ],
    [
      'years above the months',
      [
        ['Item', 'Lead time', 2024],
        ['', '', 'Jan', 'Feb', 'Mar'],
      ],
      ['C1:E1'],
    ],
  ])('with %s gives items and lead times', async (_, header, merges) => {
    for (const file of [
      workbook({ Data: [...header, ...body] }, 'xlsx', merge(...merges)),
      [...header, ...body].map(String),
    ]) {
      const histories = await read(file);
      expect(demandOf(histories)).toEqual(demand);
      expect(histories.items.map(({ leadTime }) => leadTime)).toEqual([2, 3]);
    }
  });

  test('in unknown words takes the names for the items, not the numbers beside them', async () => {
    expect(demandOf(await read([['Gaia', 'Epea', 'Eskaria'], ['Month', '', ...months], ...body].map(String)))).toEqual(
      demand,
    );
  });

  test('over a long table tells the units from the money', async () => {
    const [, ...rows] = long([], (value) => [value]).map(([month, id, value]) => [month, id, 7 * value + 1, value]);
    expect(
      demandOf(await read(workbook({ Data: [['Date', 'Item', 'Sales'], ['', '', 'Value', 'Qty'], ...rows] }))),
    ).toEqual(demand);
  });

  test.each([[months], [['2024-04', '2024-05', '2024-06']]])(
    'keeps forecasts for %j out of the demand',
    async (later) => {
      const rows = [
        ['', 'Actual', '', '', 'Forecast'],
        ['Item', ...months, ...later],
        ...wide.slice(1).map((row) => [...row, 9, 9, 9]),
      ];
      expect((await follow(saved(workbook({ Data: rows })))).readings.map(demandOf)).toEqual([demand]);
    },
  );
});

describe('merged cells', () => {
  test.each(['xlsx', 'xls'])('give their code and date to each row and their quantity to one, in %s', async (type) => {
    const rows = [
      ['Qty', 'Date', 'Price', 'SKU'],
      [4, '2024-01', 3, 77],
      [10, '2024-02'],
      [null, '2024-03'],
      [1, '2024-04'],
    ];
    const { items } = await read(workbook({ Data: rows }, type, merge('A3:A4', 'C2:C5', 'D2:D5')));
    expect(items).toMatchObject([{ id: '77', demand: [4, 10, 0, 1], price: 3 }]);
  });

  test('count once in a wide table', async () => {
    const histories = await read(workbook({ Data: [wide[0], wide[1], ['B', null, 0, 2]] }, 'xlsx', merge('B2:B3')));
    expect(totalsOf(histories)).toEqual({ A: 15, B: 2 });
  });
});

test('hidden rows and columns are named', async () => {
  const hide = ({ Sheets: { Data } }) =>
    Object.assign(Data, { '!rows': [{}, { hidden: true }], '!cols': [{}, {}, { hidden: true }] });
  const { lines } = await read(workbook({ Data: wide }, 'xlsx', hide));
  expect(lines.join('\n')).toMatch(/1 hidden row \(row 2\).*\n.*1 hidden column \("2024-02"\)/);
});

test('serial dates across a header count from 1904 where the workbook does', async () => {
  const from1904 = (book) => Object.assign(book, { Workbook: { WBProps: { date1904: true } } });
  const { reading } = await read(workbook({ Data: [['Item', 43830, 43861, 43890], wide[1]] }, 'xlsx', from1904));
  expect(reading).toMatchObject({ firstDate: '2024-01-01', periodLength: 'month' });
});

test('a note in the last column and row of a sheet is no obstacle', async () => {
  const far = ({ Sheets: { Data } }) => Object.assign(Data, { XFD2: { t: 's', v: 'check' }, '!ref': 'A1:XFD3' });
  expect(demandOf(await read(workbook({ Data: wide }, 'xlsx', far)))).toEqual(demand);
});

describe('a zip', () => {
  /** The workbook, with another size claimed for its sheet. */
  function claiming(size) {
    const bytes = xlsx.write(xlsx.read(workbook({ Data: wide })), {
      type: 'buffer',
      bookType: 'xlsx',
      compression: true,
    });
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
    return bytes;
  }

  test('past the limit is refused unopened', () =>
    expect(read(claiming(2e9))).rejects.toThrow(/unpacks to 2,001 MB, and the limit/));
  test('that holds more than it claims is refused', () =>
    expect(read(claiming(100))).rejects.toThrow('too many bytes'));
});

describe('among sheets', () => {
  const summary = (...top) => [...top, ['Hila', 'Guztira'], ['2024-01', 4], ['2024-02', 6], ['2024-03', 5]];
  const records = long(['Date', 'Item', 'Qty']);

  test.each([
    [
      'a pivot table',
      {
        Tabelle2: [['Artikel', '(Alle)'], [], ['Zeilenbeschriftungen', 'Summe von Menge'], ...summary().slice(1)],
        Daten: records,
      },
    ],
    [
      'a list of items',
      {
        Items: [
          ['Item', 'Launch date', 'Foo', 'Bar'],
          ['A', '2020-01-13', 1, 2],
          ['B', '2021-03-14', 3, 4],
        ],
        Sheet2: wide,
      },
    ],
    ['stock laid out alike', { Stock: long(['Date', 'Item', 'Qty']), Sales: records }],
    ['prices laid out alike', { Prices: wide, Sheet1: wide }],
    [
      'a calendar',
      { Calendar: [['date', 'kind', 'foo', 'bar'], ...months.map((month) => [month, 'x', 1, 0])], Demand: wide },
    ],
  ])('the demand is found beside %s', async (_, sheets) => {
    const histories = await read(workbook(sheets));
    expect(histories.reading.sheet).toBe(Object.keys(sheets)[1]);
    expect(demandOf(histories)).toEqual(demand);
    expect(histories.lines).toContain(`Sheets not read: "${Object.keys(sheets)[0]}".`);
  });

  test.each([
    [
      'needs a choice of column',
      {
        Laburpena: summary(['Gaia', 'A'], []),
        Datuak: long(['Eguna', 'Item', 'Eskatua', 'Bidalia'], (value) => [value + 1]),
      },
    ],
    ['is called after the stock', { Overview: summary(), 'Stock movements': long(['Eguna', 'Gaia', 'Kopurua']) }],
    ['is called after the stock, beside a wide summary', { Overview: wide.slice(0, 2), 'Inventory log': records }],
  ])('a summary is not preferred to a sheet that %s', async (_, sheets) => {
    const { message, readings } = await follow(saved(workbook(sheets)));
    expect(message).toContain(`"${Object.keys(sheets)[1]}"`);
    expect(readings.map(demandOf)).toContainEqual(demand);
  });

  test("a pivot table's filter is not its header", async () => {
    expect(demandOf(await read(workbook({ Data: summary(['Year', '(All)'], []) })))).toEqual({ Guztira: [4, 6, 5] });
  });
});
