import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { demandOf, read, workbook } from './make-file.js';

const demand = { '007': [3, 0, 1200, 5], Café: [0, 2, 0, 14], Öl: [1, 1, 0, 0] };
const expected = Object.entries(demand).map(([id, values]) => ({
  id,
  demand: values,
  start: 0,
  startDate: '2023-11-01',
}));
const months = ['2023-11-30', '2023-12-31', '2024-01-31', '2024-02-29'];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const series = Object.entries(demand);

/** The rows of each layout, with times and quantities spelt by the two functions. */
const layouts = {
  wide: (time, spell) => [['Item', ...months.map(time)], ...series.map(([id, values]) => [id, ...values.map(spell)])],
  columns: (time, spell) => [
    ['Date', ...Object.keys(demand)],
    ...months.map((month, at) => [time(month, at), ...series.map(([, values]) => spell(values[at]))]),
  ],
  long: (time, spell) => [
    ['Item', 'Date', 'Qty'],
    ...series.flatMap(([id, values]) => values.map((value, at) => [id, time(months[at], at), spell(value)])),
  ],
};

const same = (value) => value;
const text = (rows, delimiter = ',', end = '\n') =>
  rows.map((row) => row.map((cell) => (`${cell}`.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter)).join(end) +
  end;
const from = (labels) => (_, at) => labels[at];

const times = {
  'day-first dates': (date) => date.split('-').reverse().join('/'),
  'dotted dates': (date) => date.split('-').reverse().join('.'),
  'month-first dates': from(['11/30/23', '12/31/23', '1/31/24', '2/29/24']),
  'month names': from(['Nov-23', 'DEC-23', 'jan-24', 'February 2024']),
  'German month names': from(['Nov 23', 'Dez 23', 'Januar 2024', 'Feb. 24']),
  'French month names': from(['nov.-23', 'déc.-23', 'janv.-24', 'févr.-24']),
  'Excel serial dates': from([45260, 45291, 45322, 45351]),
  YYYYMM: (date) => date.slice(0, 7).replace('-', ''),
  YYYYMMDD: (date) => date.replaceAll('-', ''),
  'midnight timestamps': (date) => `${date}T00:00:00Z`,
};

describe.each(Object.entries(layouts))('a %s table gives the same histories', (layout, rowsOf) => {
  const rows = rowsOf(same, same);
  const [header, ...body] = rows;
  const german = (value) => value.toLocaleString('de', { minimumFractionDigits: 2 });
  const totals = header.map((_, at) => (typeof body[0][at] === 'number' ? sum(body.map((row) => row[at])) : ''));
  const files = {
    clean: text(rows),
    'with a byte-order mark': `\ufeff${text(rows)}`,
    'in UTF-16 with tabs': iconv.encode(text(rows, '\t', '\r\n'), 'utf-16le', { addBOM: true }),
    'in unmarked big-endian UTF-16': iconv.encode(text(rows), 'utf-16be'),
    'in windows-1252': iconv.encode(text(rows), 'windows-1252'),
    'with old Mac line ends': text(rows, ',', '\r'),
    'with semicolons and decimal commas': text(rowsOf(same, german), ';'),
    'with a sep= line': `sep=|\n${text(rows, '|')}`,
    'with thousands commas': text(rowsOf(same, (value) => value.toLocaleString('en'))),
    'with thousands spaces': text(
      rowsOf(same, (value) => value.toLocaleString('fr')),
      ';',
    ),
    'with dashes for zero': text(rowsOf(same, (value) => value || ' - ')),
    'with padded cells': text(rows, ' , '),
    'with a header in capitals': text([header.map((cell) => (cell in demand ? cell : cell.toUpperCase())), ...body]),
    'under title rows': text([['Sales report'], ['Printed', '2024-03-05'], [], ...rows]),
    'with empty rows': text(rows.flatMap((row) => [row, [], row.map(() => '')])),
    'with a totals row': text([...rows, totals.with(0, 'Total')]),
    'with an unnamed totals row': text([...rows, totals]),
    'with a repeated header': text([header, body[0], header, ...body.slice(1)]),
    'with its rows reversed': text([header, ...body.toReversed()]),
    'as xlsx': workbook({ Notes: [['Read me']], Data: rows }),
    'as xls': workbook({ Data: rows }, 'xls'),
    'as an HTML table': `<table>${rows.map((row) => `<tr><td>${row.join('</td><td>')}</td></tr>`).join('')}</table>`,
    ...Object.fromEntries(Object.entries(times).map(([name, time]) => [`with ${name}`, text(rowsOf(time, same))])),
  };
  if (layout !== 'long') {
    const total = (row) => sum(row.slice(1));
    files['with a totals column'] = text([[...header, 'Total'], ...body.map((row) => [...row, total(row)])]);
    files['with its columns reversed'] = text(rows.map(([first, ...rest]) => [first, ...rest.reverse()]));
  }

  test.each(Object.keys(files))('%s', async (name) => {
    const { items, reading } = await read(files[name]);
    expect(items.toSorted((a, b) => (a.id < b.id ? -1 : 1))).toEqual(expected);
    expect(reading).toMatchObject({ layout, periodLength: 'month', totals: { raw: 1226, demand: 1226 } });
  });
});

test('any demand reads back from a shuffled long table, and from a log that splits it into rows', async () => {
  const histories = fc.array(fc.array(fc.nat(9), { minLength: 12, maxLength: 12 }), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(histories, fc.infiniteStream(fc.nat()), async (drawn, draws) => {
    const truth = Object.fromEntries(drawn.map((values, at) => [`A${at}`, [1, ...values, 1]]));
    const cells = Object.entries(truth).flatMap(([id, values]) =>
      values.map((value, at) => [`${id},${10 + at}/03/2024`, value]),
    );
    const shuffled = (lines) =>
      lines
        .map((line) => [draws.next().value, line])
        .sort(([a], [b]) => a - b)
        .map(([, line]) => line);
    const sales = cells.flatMap(([key, value]) =>
      [value >> 1, value - (value >> 1)].filter(Boolean).map((part) => `${key},${part}`),
    );
    expect(demandOf(await read(['sku,date,qty', ...shuffled(cells.map(String))]))).toEqual(truth);
    expect(
      demandOf(await read(['invoice,sku,date,qty', ...shuffled(sales).map((line, at) => `${at},${line}`)])),
    ).toEqual(truth);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a code page of another script is refused until it is named', async () => {
  const bytes = iconv.encode('sku,2024-01,2024-02\nМолоко,1,2\n', 'windows-1251');
  await expect(read(bytes)).rejects.toThrow('`encoding`');
  expect(demandOf(await read(bytes, { encoding: 'windows-1251' }))).toEqual({ Молоко: [1, 2] });
});

test('a workbook keeps its date cells, padded codes and merged names', async () => {
  const rows = [
    ['sku', 'date', 'qty'],
    [7, 43830, 1],
    [null, 43831, 2],
  ];
  const bytes = workbook({ Data: rows }, 'xlsx', (book) => {
    const sheet = book.Sheets.Data;
    [sheet.A2.z, sheet.B2.z, sheet.B3.z] = ['000', 'dd/mm/yyyy', 'dd/mm/yyyy'];
    sheet['!merges'] = [{ s: { r: 1, c: 0 }, e: { r: 2, c: 0 } }];
    // Day 43830 counted from 1904 is 2024-01-01.
    book.Workbook = { WBProps: { date1904: true } };
  });
  expect((await read(bytes)).items).toEqual([{ id: '007', demand: [1, 2], start: 0, startDate: '2024-01-01' }]);
});

test('a file is known by what it holds, not by its name', async () => {
  expect(demandOf(await read(text(layouts.long(same, same), '\t'), {}, 'export.xls'))).toEqual(demand);
});
