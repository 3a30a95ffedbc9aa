import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as xlsx from '@e965/xlsx';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { scratchFolder } from '../../cli/run-cli.js';

/** Saves text, bytes or a list of lines, and reads it back. */
export function read(content, options = {}, name = 'demand.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return readHistories(path, options);
}

export const demandOf = ({ items }) => Object.fromEntries(items.map(({ id, demand }) => [id, demand]));

/** Each sheet is a list of rows. `change` may edit the workbook before it is saved. */
export function workbook(sheets, bookType = 'xlsx', change = (_book) => {}) {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows), name);
  }
  change(book);
  return xlsx.write(book, { type: 'buffer', bookType });
}
