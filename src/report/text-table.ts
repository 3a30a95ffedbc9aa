/** Control characters in a user's name would move a terminal's cursor. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, '?');

/** Columns lined up with spaces: the first `textColumns` to the left, the others to the right. */
export function textTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
