/** Text is `normalised`. Only workbooks and Parquet give numbers, and their dates come as ISO text. */
export type Cell = string | number;

export interface Row {
  /** A sheet's row has holes where its cells are empty. */
  cells: readonly Cell[];
  /** Counted from 1 with empty rows included, as a spreadsheet shows it. */
  row: number;
}

/** Merged cells, with rows counted from 1 and columns from 0. Each of their rows has the value in its first column. */
export interface Merge {
  row: number;
  column: number;
  lastRow: number;
  lastColumn: number;
}

/** A grid of cells that can be gone through more than once without being held in memory. */
export interface Table {
  sheet?: string;
  delimiter?: string;
  /** Set where the format itself says which row is the header. */
  headerRow?: number;
  /** The day of the serial date 0, if it is not Excel's usual one. */
  epoch?: number;
  hiddenRows?: ReadonlySet<number>;
  hiddenColumns?: ReadonlySet<number>;
  merges?: readonly Merge[];
  /** The first rows that are not empty, from which the layout is found. */
  sample: Row[];
  /** Empty rows may be passed over. */
  scan(visit: (cells: readonly Cell[], row: number) => void, lastRow?: number): Promise<void>;
}

export const SAMPLE_ROWS = 3000;

/** A cell without the spaces and ="..." guard that exports put around it. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const first = cell.charCodeAt(0);
  if (cell === '' || (first > 39 && first !== 61 && cell.charCodeAt(cell.length - 1) > 32)) return cell;
  const text = cell.trim();
  // After ", " a parser leaves the quotes on, because the field does not begin with one.
  const guarded = /^="(.*)"$/.exec(text) ?? (first === 32 ? /^"(.*)"$/.exec(text) : null);
  return (guarded?.[1] ?? text).replace(/^'(?=\d+$)/, '');
}

export const isFilled = (cell: Cell | undefined): boolean => textOf(cell) !== '';

/** The columns in which a row has a value. The time this takes does not grow with the holes between them. */
export const filledColumns = (cells: readonly Cell[]): number[] =>
  Object.keys(cells)
    .map(Number)
    .filter((column) => isFilled(cells[column]));

/** A copy that does not keep alive the megabyte of file that V8 sliced the text from. */
export function detached(text: string): string {
  return text.length < 13 ? text : JSON.parse(JSON.stringify(text));
}
