import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as xlsx from '@e965/xlsx';
import { Command } from 'commander';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect } from 'vitest';
import { withFlags } from '../../../src/cli/failure.js';
import { addHistoryFlags, historyOptions } from '../../../src/cli/history-flags.js';
import { AmbiguousFileError } from '../../../src/data/read/doubt.js';
import { readHistories } from '../../../src/data/read/read-histories.js';
import { scratchFolder } from '../../cli/run-cli.js';

/** Saves text, bytes or a list of lines. */
export function saved(content, name = 'demand.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return path;
}

export const read = (content, options = {}, name = 'demand.csv') => readHistories(saved(content, name), options);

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

/** The first row names the columns. */
export function parquet([header, ...rows], options = {}) {
  const columnData = header.map((name, at) => ({ name, data: rows.map((row) => row[at]) }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}

export const totalsOf = ({ items }) =>
  Object.fromEntries(items.map(({ id, demand }) => [id, demand.reduce((sum, units) => sum + units)]));

/** The options that a user gets by pasting each piece of a refusal's advice into a shell. */
export function adviceIn(message) {
  const command = () => addHistoryFlags(new Command()).exitOverride();
  const pieces = withFlags(message, command()).matchAll(/(?:: |\. )(--[a-z].*?) gives[ ,]/g);
  return [...pieces].map(([, flags]) => {
    const words = flags.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2'));
    return historyOptions(command().parse(words, { from: 'user' }).opts());
  });
}

/** The one reading of a file, or the message of its refusal and what following each piece of advice gives. */
export async function follow(path, options = {}) {
  try {
    return { readings: [await readHistories(path, options)] };
  } catch (error) {
    if (!(error instanceof AmbiguousFileError)) throw error;
    const advice = adviceIn(error.message);
    expect(advice).toHaveLength(error.readings.length);
    const readings = await Promise.all(advice.map((more) => readHistories(path, { ...options, ...more })));
    expect(readings.map(({ reading }) => reading.totals.demand)).toEqual(error.readings.map((one) => one.totalDemand));
    return { message: error.message, readings };
  }
}
