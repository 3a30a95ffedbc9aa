/** Only a workbook gives numbers. Its dates come as ISO text. */
export type Cell = string | number;

export interface Row {
  cells: readonly Cell[];
  /** Counted from 1 with empty rows included, as a spreadsheet shows it. */
  row: number;
}

/** A grid of cells that can be gone through more than once without being held in memory. */
export interface Table {
  sheet?: string;
  delimiter?: string;
  /** The first rows that are not empty, from which the layout is found. */
  sample: Row[];
  scan(visit: (cells: readonly Cell[], row: number) => void): Promise<void>;
}

export const SAMPLE_ROWS = 3000;

/** A cell without the spaces, invisible marks and ="..." guard that exports put around it. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  if (cell === '' || (first > 39 && first < 127 && first !== 61 && last > 32 && last < 127)) return cell;
  const text = cell
    .replace(/[\u200b\u200e\u200f\ufeff]/g, '')
    .replaceAll('\x1a', '')
    .trim();
  // After ", " a parser leaves the quotes on, because the field does not begin with one.
  const guarded = /^="(.*)"$/.exec(text) ?? (first === 32 ? /^"(.*)"$/.exec(text) : null);
  return (guarded?.[1] ?? text).replace(/^'(?=\d+$)/, '');
}

export const isFilled = (cell: Cell | undefined): boolean => textOf(cell) !== '';

/** A copy that does not keep alive the megabyte of file that V8 sliced the text from. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
