// Each kind of file in several languages, orders of columns and formats. The Basque and Swahili words are not in the
// reader's vocabulary, so there only the behaviour of the cells can tell.
import { describe, expect, test } from 'vitest';
import { follow, parquet, saved, totalsOf, workbook } from './make-file.js';

const FIELDS = 'date item qty hour shift receipt time year month left sales price kind'.split(' ');
const headers = {
  English: 'Date,Item,Qty,Hour,Shift,Receipt,Time,Year,Month,Left over,Sales,Price,Type',
  German: 'Datum,Artikel,Menge,Stunde,Schicht,Bon-Nr.,Uhrzeit,Jahr,Monat,Rest,Absatz,Preis,Vorgang',
  Finnish: 'Päivä,Tuote,Määrä,Tunti,Vuoro,Kuitti,Kello,Vuosi,Kuukausi,Jäljellä,Myynti,Hinta,Laji',
  Japanese: '日付,商品名,数量,時間,勤務,伝票番号,時刻,年,月,残り,売上,単価,区分',
  Basque: 'Eguna,Gaia,Kopurua,Ordua,Txanda,Tiketa,Unea,Urtea,Hila,Soberan,Ventas,Prezioa,Mota',
  Swahili: 'Tarehe,Bidhaa,Idadi,Saa,Zamu,Risiti,Muda,Mwaka,Mwezi,Zilizobaki,Sales,Bei,Aina',
};

const NAMES = ['Bun', 'Cocoa', 'Flapjack'];
const range = (length) => Array.from({ length }, (_, at) => at);
const units = (at) => 1 + ((at * at * 7 + at * 3) % 11) + (at % 2);
const day = (at) => `2024-03-${13 + at}`;
const two = (number) => String(number).padStart(2, '0');

/** Twenty lines on ten receipts over four days. */
const till = range(20).map((at) => ({
  date: day(Math.floor(at / 6)),
  hour: 9 + 3 * ((at >> 1) % 3),
  time: `${two(9 + 3 * ((at >> 1) % 3))}:${two(10 + (at >> 1))}`,
  receipt: 501 + (at >> 1),
  item: NAMES[units(at) % 3],
  price: [2.5, 3, 4.25][units(at) % 3],
}));
const twiceADay = (parts) =>
  range(24).map((at) => ({
    date: day(Math.floor(at / 6)),
    item: NAMES[(at >> 1) % 3],
    qty: units(at),
    ...parts[at % 2],
  }));
const monthly = range(18).map((at) => ({
  date: `${2023 + Number(at % 6 > 2)}-${two(1 + ((9 + (at % 6)) % 12))}`,
  year: 2023 + Number(at % 6 > 2),
  month: 1 + ((9 + (at % 6)) % 12),
  item: NAMES[Math.floor(at / 6)],
  qty: units(at),
  sales: units(at) * [8, 12, 5][Math.floor(at / 6)],
}));
let stock = 90;
const byColumn = range(8).map((at) => {
  stock += (at === 5 ? 60 : 0) - units(at) - units(at + 9);
  return { date: day(at), Lozenges: units(at), Plasters: units(at + 9), hour: at % 4 === 3 ? 13 : 18, left: stock };
});
const changed = (rows, change) => rows.map((row, at) => ({ ...row, ...change(row, at) }));

/** The columns and the rows. A row without `qty` is one unit. */
const kinds = {
  'a till log': ['date time receipt item', till],
  'a till log with one stamp': [
    'date receipt item',
    changed(till, ({ date, time }) => ({ date: `${date} ${time}:00` })),
  ],
  'a till log without times': ['date receipt item', till],
  'a till log sorted by item': ['date receipt item', till.toSorted((a, b) => a.item.localeCompare(b.item))],
  'a till log, newest first': ['date time receipt item', till.toReversed()],
  'a till log with receipts from 1': [
    'date receipt item',
    changed(till, ({ receipt }) => ({ receipt: receipt - 500 })),
  ],
  'a till log whose receipts start again each day': [
    'date receipt item',
    changed(till, (_, at) => ({ receipt: 1 + ((at >> 1) % 3) })),
  ],
  'a till log of two tills': [
    'date time receipt item',
    changed(till, ({ receipt }) => ({ receipt: receipt + 7000 * (receipt % 2) })),
  ],
  'a till log with receipts in letters': [
    'date receipt item',
    changed(till, ({ receipt }) => ({ receipt: `R-${receipt}` })),
  ],
  'a till log with hours': ['date hour item', till],
  'a till log with times as 910': [
    'date hour item',
    changed(till, ({ time }) => ({ hour: Number(time.replace(':', '')) })),
  ],
  'a till log with prices': ['date time receipt item price', till],
  'a till log with nothing else': ['date item', till],
  'a till log with quantities': ['date receipt item qty', changed(till, (_, at) => ({ qty: 1 + (units(at + 3) % 4) }))],
  'receipts of one item': [
    'date receipt qty',
    changed(till, ({ receipt }, at) => ({ receipt: `R-${receipt}`, qty: units(at) })),
  ],
  'hours beside items': ['date item hour qty', twiceADay([{ hour: 9 }, { hour: 15 }])],
  'times beside items': ['date item hour qty', twiceADay([{ hour: '9h' }, { hour: '15h' }])],
  'shifts beside items': ['date item shift qty', twiceADay([{ shift: 'early' }, { shift: 'late' }])],
  'shifts of one item': ['date qty shift', twiceADay([{ shift: 'früh' }, { shift: 'spät' }])],
  'year and month': ['year month item qty', monthly],
  'units beside takings': ['date item qty sales', monthly],
  'a column per item beside the hour and the stock': ['date Lozenges Plasters hour left', byColumn],
};

const formats = {
  csv: (rows) => rows.map(String),
  xlsx: (rows) => workbook({ Sheet1: rows }),
  parquet: (rows) => parquet(rows),
};

describe.each(Object.entries(kinds))('%s is read rightly, or a right reading is advised', (_, [list, rows]) => {
  const fields = list.split(' ');
  const truth = {};
  for (const row of rows) {
    const parts =
      'Lozenges' in row
        ? { Lozenges: row.Lozenges, Plasters: row.Plasters }
        : { [fields.includes('item') ? row.item : 'one']: row.qty ?? 1 };
    for (const [id, count] of Object.entries(parts)) truth[id] = (truth[id] ?? 0) + count;
  }
  const sorted = (totals) => Object.values(totals).sort();
  const periods = new Set(rows.map(({ date }) => date.slice(0, 10))).size;

  test.each([...Object.keys(headers), 'no header'].map((language, at) => [language, at]))(
    'in %s',
    async (language, at) => {
      const words = headers[language]?.split(',');
      const orders = [fields, fields.toReversed(), [...fields.slice(2), ...fields.slice(0, 2)]];
      for (const [turn, order] of orders.entries()) {
        const header = words ? [order.map((field) => words[FIELDS.indexOf(field)] ?? field)] : [];
        const format = Object.keys(formats)[(at + turn) % (words ? 3 : 2)];
        const file = formats[format]([...header, ...rows.map((row) => order.map((field) => row[field]))]);
        const { readings, message } = await follow(saved(file));
        const found = readings.map((one) => [sorted(totalsOf(one)), one.reading.periods]);
        expect(found, `${order} as ${format}: ${message ?? readings[0].lines}`).toContainEqual([
          sorted(truth),
          periods,
        ]);
        // No advice adds up receipt numbers.
        for (const { reading } of fields.includes('receipt') ? readings : [])
          expect(reading.totals.demand).toBeLessThan(200);
      }
    },
  );
});
