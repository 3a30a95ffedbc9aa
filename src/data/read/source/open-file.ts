import { open, stat } from 'node:fs/promises';
import { InputError, show } from '../../../errors.js';
import { fileError } from '../../../files/file-error.js';
import type { ReadOptions } from '../../history.js';
import { limits } from '../limits.js';
import { figure } from '../wording.js';
import type { Table } from './table.js';
import { openText, type TextFile } from './text-file.js';
import type { Sheet } from './workbook.js';

export type Source =
  | { format: 'workbook'; sheets: Sheet[] }
  | { format: 'text'; file: TextFile; table: Table }
  | { format: 'parquet'; table: Table }
  | { format: 'tsf'; file: TextFile };

const otherFormats: [RegExp, string][] = [
  [/^(.\x8b|BZh\d1AY|.7zXZ|7z\xbc\xaf|Rar!|\(\xb5\/\xfd)/s, 'is compressed. Unpack it first.'],
  [/^(ARROW1|SQLite format|%PDF-)/, 'is not a format that can be read. Export the table as CSV, xlsx or Parquet.'],
  [/^\s*(\{\s*"|\[\s*[[{\d])/, 'is JSON. Export the table as CSV or xlsx.'],
];

async function headOf(path: string): Promise<{ head: Buffer; size: number }> {
  try {
    const status = await stat(path);
    if (!status.isFile()) {
      throw new InputError(`${show(path)} is ${status.isDirectory() ? 'a folder' : 'a stream'}. Give a saved file.`);
    }
    const handle = await open(path);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(16_384), 0, 16_384, 0).finally(() => handle.close());
    return { head: buffer.subarray(0, bytesRead), size: status.size };
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

/** Opens a file by what it holds, because exports named .xls are often text or HTML. */
export async function openFile(path: string, options: ReadOptions): Promise<Source> {
  const { head, size } = await headOf(path);
  const start = head.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  const isMarkup = /^\s*<(\?xml|!doctype|html|table|meta|head|style)/i.test(start);
  const isWorkbook = isMarkup || ['504b0304', 'd0cf11e0'].includes(head.toString('hex', 0, 4));
  const most = isWorkbook ? limits.workbookBytes : limits.textBytes;
  if (size > most) {
    const mend = isWorkbook ? 'Save the sheet as CSV.' : 'Split it by item.';
    throw new InputError(
      `${show(path)} is ${figure(size / 1e6)} MB, and the limit is ${figure(most / 1e6)} MB. ${mend}`,
    );
  }
  if (isWorkbook) return { format: 'workbook', sheets: await (await import('./workbook.js')).openWorkbook(path) };

  const other = otherFormats.find(([signature]) => signature.test(start));
  if (other) throw new InputError(`${show(path)} ${other[1]}`);
  const isParquet = start.startsWith('PAR1') && head.some((byte) => byte < 9);
  if (options.sheet !== undefined)
    throw new InputError(`${show(path)} is ${isParquet ? 'Parquet' : 'text'} and has no sheets. Leave out \`sheet\`.`);
  if (isParquet) return { format: 'parquet', table: await (await import('./parquet.js')).openParquet(path) };
  const file = await openText(path, head, options.encoding);
  if (/\.tsf$/i.test(path) || /^@(relation|attribute) /im.test(start)) return { format: 'tsf', file };
  const { openDelimited } = await import('./delimited.js');
  return { format: 'text', file, table: await openDelimited(file, options.delimiter) };
}
