import { describe, expect, test } from 'vitest';
import { demandOf, follow, parquet, read, saved, totalsOf, workbook } from './make-file.js';

describe('one name in several spellings is one item', () => {
  const spellings = [
    'Café 1-2',
    'Cafe\u0301\u00a01-2',
    'Caf\u200bé\u202f1\u20112',
    'Café\u3000１－２',
    ' Café  1-2\u00a0',
  ];
  const rows = [['Item\u00a0code', 'Month', 'Qty'], ...spellings.map((id, at) => [id, `2024-0${at + 1}`, at])];

  test.each([
    ['text', rows.map(String)],
    ['a workbook', workbook({ Data: rows })],
    ['Parquet', parquet(rows)],
  ])('in %s', async (_, file) => {
    const options = { idColumns: ['Item\u2009code'] };
    expect(demandOf(await read(file, options))).toEqual({ 'Café 1-2': [0, 1, 2, 3, 4] });
  });

  test('in a wide table, whose rows are then added up on request', async () => {
    const { readings } = await follow(saved(['Item,2024-01,2024-02', ...spellings.map((id) => `${id},1,2`)]));
    expect(readings.map(demandOf)).toEqual([{ 'Café 1-2': [5, 10] }]);
  });

  test('but a name keeps what sets it apart', async () => {
    expect(totalsOf(await read(['Item,1,2', 'm²,1,2', 'm2,3,4', '箱（大）,5,6']))).toEqual({
      'm²': 3,
      m2: 7,
      '箱（大）': 11,
    });
  });
});

test.each([
  ['hours across a table of items', ['Date,Item,9,10,11', '2024-03-13,A,1,2,3', '2024-03-14,A,0,1,1'], { A: [6, 2] }],
  ['times across a table of one item', ['Date,08:00,09:00', '2024-03-13,1,2', '2024-03-14,0,1'], { demand: [3, 1] }],
  ['hours down a wide table', ['Item,Ordua,2024-01,2024-02', 'A,9,1,2', 'A,15,3,4'], { A: [4, 6] }],
  [
    'a total under an unknown name',
    ['Date,Tea,Jam,Guztira', ...[1, 2, 3, 4].map((at) => `2024-0${at},${at},${at * at},${at + at * at}`)],
    { Tea: [1, 2, 3, 4], Jam: [1, 4, 9, 16] },
  ],
  ['a date in three columns', ['2024,2,28,A,40', '2024,2,29,A,50', '2024,3,1,A,60'], { A: [40, 50, 60] }],
  [
    'years and quarters',
    ['A,2023,3,70', 'A,2023,4,80', 'A,2024,1,90', 'A,2024,2,60', 'A,2024,3,50', 'A,2024,4,90'],
    { A: [70, 80, 90, 60, 50, 90] },
  ],
  ['month, year and small quantities', ['A,11,2023,4', 'A,12,2023,7', 'A,2,2024,3'], { A: [4, 7, 0, 3] }],
  [
    'receipts on a full grid',
    [
      '2024-03-13,7001,A',
      '2024-03-13,7002,B',
      '2024-03-14,7013,A',
      '2024-03-14,7019,B',
      '2024-03-15,7040,A',
      '2024-03-15,7042,B',
    ],
    { A: [1, 1, 1], B: [1, 1, 1] },
  ],
  ['two receipts', ['2024-03-13,08:05,501,A', '2024-03-13,08:05,501,A', '2024-03-14,08:15,502,A'], { A: [2, 1] }],
  ['dates without dashes', ['20240313,501,A', '20240313,501,A', '20240314,502,A', '20240315,503,A'], { A: [2, 1, 1] }],
  [
    "members' numbers",
    ['Member_number,Date,Item', '1808,2024-03-13,A', '2552,2024-03-13,A', '1187,2024-03-14,A'],
    { A: [2, 1] },
  ],
  [
    'items in numbers',
    [
      '2024-03-13,08:05,501,4011',
      '2024-03-13,08:05,501,4226',
      '2024-03-14,09:15,502,4011',
      '2024-03-14,09:35,503,4011',
    ],
    { 4011: [1, 2], 4226: [1, 0] },
  ],
  [
    'receipts under "No"',
    ['Date,No,Description,Qty', '2024-03-13,71,A,2', '2024-03-13,71,A,1', '2024-03-14,72,A,3', '2024-03-15,73,A,1'],
    { A: [3, 3, 1] },
  ],
  ['years alone', ['A,2022,7', 'A,2021,8', 'A,2023,9'], { A: [8, 7, 9] }],
  ['a header that a shell would expand', ['Date,Item,a!b,`x`', '2024-01,A,1,5', '2024-02,A,2,7'], { A: [1, 2] }],
  [
    'a rule beside the one that was given',
    ['Date,Item,Type,Qty', '2024-01,N,Sale,1', '2024-01,N,Receipt,9', '2024-02,N,Sale,2', '2024-02,S,Sale,5'],
    { N: [1, 2] },
    { onlyRows: 'Item=N' },
  ],
])('the first advice on %s gives its demand', async (_, lines, demand, options = {}) => {
  const { message, readings } = await follow(saved(lines), options);
  expect(message).not.toMatch(/`\w+` \S*!/);
  expect(demandOf(readings[0])).toEqual(demand);
});

test.each([
  [['2023,52,A,70', '2024,1,A,80'], { yearColumn: 'A', weekColumn: 'B' }, '2023-12-25'],
  [['A,12,70,23', 'A,1,80,24'], { yearColumn: 'D', monthColumn: 'B' }, '2023-12-01'],
  [['Item,Foo,Date,Bar', 'A,1,2023-12,70', 'A,2,2024-01,80'], { ignoreColumns: ['Foo'] }, '2023-12-01'],
  [['Item,Urtea,Dec,Jan', 'A,2023,70,80'], { layout: 'wide', ignoreColumns: ['B'] }, undefined],
])('%j is read with %j', async (lines, options, startDate) => {
  expect((await read(lines, options)).items).toEqual([{ id: 'A', demand: [70, 80], start: 0, startDate }]);
});

test.each([[['2024,A,2,9', '2023,A,12,7', '2024,A,1,3']], [['24,2,A,9', '23,12,A,7', '24,1,A,3']]])(
  'years and months that run on in %j need no header',
  async (lines) => {
    expect((await read(lines)).items).toEqual([{ id: 'A', demand: [7, 3, 9], start: 0, startDate: '2023-12-01' }]);
  },
);

test.each([
  [{ countRows: true, quantityColumn: 'Qty' }, 'exclude each other'],
  [{ monthColumn: 'Date' }, '`yearColumn`'],
  [{ positives: 'net' }, 'needs `returns` demand'],
  [{ ignoreColumns: ['Qty'], quantityColumn: 'C' }, 'given for both'],
])('the options %j are refused', async (options, cause) => {
  await expect(read(['Item,Date,Qty', 'A,2024-01,1'], options)).rejects.toThrow(cause);
});

describe('in a list of movements whose issues are the demand', () => {
  const file = (...kinds) => [
    'Date,Item,Code,Qty',
    ...[
      [0, -8],
      [0, -5],
      [1, 5],
      [0, -9],
      [2, 12],
      [0, -6],
    ].map(([kind, units], at) => `2024-01-${13 + at},A,${kinds[kind] ?? ''},${units}`),
  ];
  const options = { returns: 'demand', periodLength: 'month' };

  test.each([
    ['words', ['Abgang', 'Storno', 'Zugang'], {}, 23],
    ['unknown words', ['Irteera', 'Baliogabetzea', 'Sarrera'], {}, 23],
    ['the kinds that are asked for', ['a', 'b', 'c'], { onlyRows: 'Code=a,c' }, 16],
    ['an option', ['Issue', 'Reversal', 'Receipt'], { positives: 'ignore' }, 28],
  ])('%s tell reversals from receipts', async (_, kinds, more, total) => {
    expect(totalsOf(await read(file(...kinds), { ...options, ...more }))).toEqual({ A: total });
  });

  test('positives that nothing explains are asked about', async () => {
    expect((await follow(saved(file()), options)).readings.map(totalsOf)).toEqual([{ A: 11 }, { A: 28 }]);
  });
});

test.each([
  ['a remark above an index', ['Product,Bolt', ',Date,Qty', '0,2024-01,1', '1,2024-02,2', '2,2024-03,5'], { Qty: 8 }],
  ['a title above the periods', ['Report,,Stock report', 'Item,2024-01,2024-02', 'A,1,2'], { A: 3 }],
  ['remarks above the names', ['Report,Forecast team,Draft', 'Line,Widget,2024-01,2024-02', ',A,1,2'], { A: 3 }],
  ['pencils', ['2024-01-13,4H,1', '2024-01-13,2H,2', '2024-01-14,4H,1', '2024-01-14,2H,4'], { '2H': 6, '4H': 2 }],
  ['demand like years and months', ['A,2020,3,4', 'B,2021,4,2', 'C,2019,5,9'], { A: 2027, B: 2027, C: 2033 }],
  ['weeks like hours', ['Item,Launch date,5,6,7', 'A,2020-01-13,1,2,3', 'B,2021-01-13,4,1,0'], { A: 6, B: 5 }],
  [
    'months under an unknown name',
    ['Hila,Gaia,Qty', '2024-01,Bun,1', '2024-01,Tea,2', '2024-02,Bun,1', '2024-02,Tea,4'],
    { Bun: 2, Tea: 6 },
  ],
])('nothing is asked about %s', async (_, lines, totals) => {
  expect(totalsOf(await read(lines))).toEqual(totals);
});

test('the summary names every column, however many', async () => {
  const names = (count, word) => Array.from({ length: count }, (_, at) => `${word} ${at + 10}`);
  const header = [...names(8, 'Tea'), ...names(8, 'Stock level')];
  const { lines } = await read([
    `Date,${header}`,
    ...['2024-01', '2024-02'].map((month) => `${month},${header.map(() => 1)}`),
  ]);
  for (const name of header) expect(lines[1]).toContain(`"${name}"`);
});

describe('Parquet', () => {
  const rows = [
    ['sku', 'date', 'qty', 'price', '__index_level_0__'],
    ...[0, 1, 2, 3, 4].map((at) => [
      2n ** 60n + 1n,
      new Date(Date.UTC(2024, at, 1)),
      at === 2 ? null : BigInt(at),
      2.1,
      at,
    ]),
  ];

  test.each([{ rowGroupSize: 2 }, { codec: 'UNCOMPRESSED' }])(
    'keeps long codes, dates and blanks with %j',
    async (options) => {
      const { items, reading } = await read(parquet(rows, options));
      expect(items).toMatchObject([
        { id: '1152921504606846977', demand: [0, 1, 0, 3, 4], startDate: '2024-01-01', price: 2.1 },
      ]);
      expect(reading).toMatchObject({ format: 'parquet', counts: { gaps: 1 } });
    },
  );

  test('that is cut off is refused', () =>
    expect(read(parquet(rows).subarray(0, 200))).rejects.toThrow('does not open as Parquet'));
});
