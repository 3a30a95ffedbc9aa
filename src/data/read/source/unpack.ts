import { getHeapStatistics } from 'node:v8';
import { type Entry, fromBufferPromise } from 'yauzl';
import { InputError, show } from '../../../errors.js';
import { limits } from '../limits.js';
import { figure } from '../wording.js';

/** What the workbook library takes for a byte of a sheet's XML, with some room to spare. */
const HEAP_PER_BYTE = 7;
const PICTURES = /(^|\/)(media|theme|embeddings|Pictures)\//;
/** A cell that has only a style. One without an address is placed by the cell before it, which must then stay. */
const EMPTY_CELL = /<(?:\w+:)?c r="\w+"[^<>]*?(?:\/>|><\/(?:\w+:)?c>)(?=\s*<(?:\/|(?:\w+:)?c r=))/g;

async function withoutEmptyCells(xml: AsyncIterable<Buffer>): Promise<Buffer> {
  const kept: Buffer[] = [];
  let rest = '';
  for await (const bytes of xml) {
    const text = bytes.toString('latin1');
    const rowEnd = text.lastIndexOf('row>');
    if (rowEnd >= 0) {
      kept.push(Buffer.from((rest + text.slice(0, rowEnd)).replace(EMPTY_CELL, ''), 'latin1'));
      rest = '';
    }
    rest += text.slice(Math.max(0, rowEnd));
  }
  return Buffer.concat([...kept, Buffer.from(rest, 'latin1')]);
}

/** The parts of a zipped workbook by name, less what holds no value. A part larger than it claims is an error. */
export async function unpack(bytes: Buffer, path: string): Promise<Map<string, Buffer>> {
  const zip = await fromBufferPromise(bytes);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) if (!PICTURES.test(entry.fileName)) entries.push(entry);
  const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (size > limits.unpackedWorkbookBytes) {
    throw new InputError(
      `${show(path)} unpacks to ${figure(Math.ceil(size / 1e6))} MB, and the limit for a workbook is ${figure(limits.unpackedWorkbookBytes / 1e6)} MB. Save the sheet as CSV.`,
    );
  }
  const parts = new Map<string, Buffer>();
  for (const entry of entries) {
    const stream = await zip.openReadStreamPromise(entry);
    const isSheet = /sheets\/[^/]+\.xml$/i.test(entry.fileName);
    parts.set(entry.fileName, isSheet ? await withoutEmptyCells(stream) : Buffer.concat(await stream.toArray()));
  }
  const needed = HEAP_PER_BYTE * [...parts.values()].reduce((sum, { length }) => sum + length, 0);
  if (needed > getHeapStatistics().heap_size_limit) {
    throw new InputError(
      `The cells of ${show(path)} need about ${figure(Math.ceil(needed / 1e6))} MB, which is more than Node.js allows itself. Save the sheet as CSV, or set NODE_OPTIONS=--max-old-space-size=${Math.ceil(needed / 1e6)}.`,
    );
  }
  return parts;
}
