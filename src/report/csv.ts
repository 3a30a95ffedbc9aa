import Papa from 'papaparse';

/** null and undefined give an empty cell. */
export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs text that starts so as a formula, unless it gets an apostrophe in front. Numbers need none. */
const FORMULA = /^[=+\-@\t\r]/;
const ROWS_A_PIECE = 4096;

/** CSV in pieces, for `writeAtomically`, so that millions of rows are never held as one string. */
export function* csvPieces(heading: readonly string[], rows: Iterable<readonly Cell[]>): Generator<string, void> {
  const text = (lines: (readonly Cell[])[]): string =>
    `${Papa.unparse(lines, { newline: '\n', escapeFormulae: FORMULA })}\n`;
  let lines: (readonly Cell[])[] = [heading];
  for (const row of rows) {
    if (lines.length === ROWS_A_PIECE) {
      yield text(lines);
      lines = [];
    }
    lines.push(row);
  }
  yield text(lines);
}
