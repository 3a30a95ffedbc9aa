import type { Command } from 'commander';
import type { History, ReadOptions } from '../data/history.js';
import { choices } from '../data/read/options.js';
import { readStock } from '../data/read/read-stock.js';
import type { Stock, StockOptions } from '../data/stock.js';
import { InputError } from '../errors.js';
import { flagFor } from './failure.js';

/** Each option's placeholder and help. Values are checked by `readHistories`, so that its messages serve both. */
const flags: Record<keyof ReadOptions, [placeholder: string, help: string]> = {
  sheet: ['name', "the workbook's sheet, by name or number"],
  encoding: ['name', "the text's encoding, such as windows-1251"],
  delimiter: ['character', 'what parts the cells: one character, or tab'],
  decimal: ['mark', 'the decimal mark'],
  headerRow: ['n', 'the row of the header, or 0 for none'],
  layout: ['kind', 'how the table is laid out'],
  idColumns: ['columns', 'the columns that name an item, parted by commas'],
  itemColumns: ['columns', 'the columns that are each an item, such as B:F'],
  ignoreColumns: ['columns', 'the columns to leave out'],
  dateColumn: ['column', 'the column of dates or period numbers, by header, letter or number'],
  yearColumn: ['column', 'the column of years, where a date stands in parts'],
  monthColumn: ['column', 'the column of months'],
  weekColumn: ['column', 'the column of weeks'],
  dayColumn: ['column', 'the column of days of the month'],
  quantityColumn: ['column', 'the column of demand, or a run such as C:N to add up'],
  countRows: ['', 'count each row as one unit of demand'],
  leadTimeColumn: ['column', 'the column of lead times'],
  leadTimeUnit: ['unit', 'what the lead times count'],
  priceColumn: ['column', 'the column of prices'],
  onlyRows: ['rule', 'the rows to keep, such as Type=Sale,Issue or Status!=Cancelled; once for each column'],
  hiddenRows: ['rule', "for a sheet's hidden rows (default read)"],
  dateOrder: ['order', 'how to read 01/02/2024'],
  periodLength: ['length', 'the length to add demand up to'],
  timeOrder: ['order', 'how time runs in a file without dates'],
  fromDate: ['date', 'leave out demand before this YYYY-MM-DD'],
  toDate: ['date', 'leave out demand after this YYYY-MM-DD'],
  returns: ['rule', 'for negative quantities (default net)'],
  positives: ['rule', 'for positive quantities under --returns demand (default: net reversals, ignore receipts)'],
  fractions: ['rule', 'for fractional demand (default carry)'],
  gaps: ['rule', 'for periods without a value inside a series (default zero)'],
  ends: ['rule', "for periods outside a series' first and last value (default trim; zero in a log)"],
  blankIds: ['rule', 'for rows with demand and no item name (default error)'],
  inStock: ['file', 'a file that says when each item was in stock; other periods are not taken as demand'],
  inStockSheet: ['name', "that file's sheet"],
  inStockColumn: ['column', 'the column that says so, in that file or else beside the demand'],
  inStockMarks: ['meaning', 'what True or 1 means there'],
};

/** Adds the flags that settle how a file of demand histories is read. */
export function addHistoryFlags(command: Command): Command {
  for (const [name, [placeholder, help]] of Object.entries(flags)) {
    const words = name in choices ? `: ${choices[name as keyof typeof choices].join(', ')}` : '';
    const option = command.createOption(flagFor(name) + (placeholder && ` <${placeholder}>`), help + words);
    if (name === 'onlyRows')
      option.argParser((rule, earlier?: string | string[]) => (earlier ? [earlier, rule].flat() : rule));
    command.addOption(option.helpGroup('Reading the file:'));
  }
  return command;
}

function optionsAmong(parsed: object, known: object): Record<string, unknown> {
  const given = Object.entries(parsed).filter(([name, value]) => Object.hasOwn(known, name) && value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => {
      if (name.endsWith('Columns')) return [name, String(value).split(',')];
      return [name, name === 'headerRow' && /^\d+$/.test(value) ? Number(value) : value];
    }),
  );
}

/** The options for `readHistories` among a command's parsed flags. Other flags are passed over. */
export const historyOptions = (parsed: object): ReadOptions => optionsAmong(parsed, flags);

const stockFlags: Record<
  'stock' | Exclude<keyof StockOptions, keyof ReadOptions>,
  [placeholder: string, help: string]
> = {
  stock: ['file', 'what each item has on hand and on its way at the start'],
  stockSheet: ['name', "that file's sheet"],
  stockIdColumns: ['columns', 'its columns that name an item'],
  onHandColumn: ['column', 'its column of stock on hand'],
  onOrderColumns: ['columns', 'its columns of what arrives in periods 1, 2 and so on'],
  backordersColumn: ['column', 'its column of backorders'],
};

/** Adds `--stock` and the flags that settle how that file is read. */
export function addStockFlags(command: Command): Command {
  for (const [name, [placeholder, help]] of Object.entries(stockFlags))
    command.addOption(command.createOption(`${flagFor(name)} <${placeholder}>`, help).helpGroup('Stock:'));
  return command;
}

/** Reads the file of `--stock`, if it was given. */
export async function stockFromFlags(parsed: object, histories: readonly History[]): Promise<Stock | undefined> {
  const { stock, ...options } = optionsAmong(parsed, stockFlags);
  const [stray] = Object.keys(options);
  if (stock === undefined && stray) throw new InputError(`\`${stray}\` is about the file of \`stock\`. Give that too.`);
  const { encoding, decimal } = historyOptions(parsed);
  return stock === undefined ? undefined : readStock(String(stock), histories, { ...options, encoding, decimal });
}
