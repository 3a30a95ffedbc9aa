import { show } from '../../errors.js';

export const figure = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: 2 });

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 || noun.endsWith('series') ? '' : 's'}`;
}

/** The first few names in quotes, and how many follow. */
export function listed(names: readonly string[], most = 6): string {
  const shown = names.slice(0, most).map(show).join(', ');
  return names.length > most ? `${shown} and ${figure(names.length - most)} more` : shown;
}

/** A spreadsheet's letters for a column counted from 0. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** A cell and what it holds, kept for a message. */
export interface Place {
  row: number;
  column: number;
  text: string;
}

/** `C7 ("abc")` */
export function cellAt({ row, column, text }: Place): string {
  return `${columnLetters(column)}${row} (${text === '' ? 'empty' : show(text)})`;
}
