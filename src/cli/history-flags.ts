import type { Command } from 'commander';
import type { ReadOptions } from '../data/history.js';
import { choices } from '../data/read/options.js';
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
  dateColumn: ['column', 'the column of dates or period numbers, by header, letter or number'],
  quantityColumn: ['column', 'the column of demand'],
  leadTimeColumn: ['column', 'the column of lead times'],
  priceColumn: ['column', 'the column of prices'],
  onlyRows: ['rule', 'the rows to keep, such as Type=Sale,Issue or Status!=Cancelled'],
  dateOrder: ['order', 'how to read 01/02/2024'],
  periodLength: ['length', 'the length to add demand up to'],
  timeOrder: ['order', 'how time runs in a file without dates'],
  fromDate: ['date', 'leave out demand before this YYYY-MM-DD'],
  toDate: ['date', 'leave out demand after this YYYY-MM-DD'],
  returns: ['rule', 'for negative quantities (default net)'],
  fractions: ['rule', 'for fractional demand (default carry)'],
  gaps: ['rule', 'for periods without a value inside a series (default zero)'],
  ends: ['rule', "for periods outside a series' first and last value (default trim; zero in a log)"],
  blankIds: ['rule', 'for rows with demand and no item name (default error)'],
};

/** Adds the flags that settle how a file of demand histories is read. */
export function addHistoryFlags(command: Command): Command {
  for (const [name, [placeholder, help]] of Object.entries(flags)) {
    const words = name in choices ? `: ${choices[name as keyof typeof choices].join(', ')}` : '';
    command.addOption(
      command.createOption(`${flagFor(name)} <${placeholder}>`, help + words).helpGroup('Reading the file:'),
    );
  }
  return command;
}

/** The options for `readHistories` among a command's parsed flags. Other flags are passed over. */
export function historyOptions(parsed: object): ReadOptions {
  const given = Object.entries(parsed).filter(([name, value]) => Object.hasOwn(flags, name) && value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => {
      if (name === 'idColumns') return [name, String(value).split(',')];
      return [name, name === 'headerRow' && /^\d+$/.test(value) ? Number(value) : value];
    }),
  );
}
