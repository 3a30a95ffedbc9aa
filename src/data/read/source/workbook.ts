import { readFile } from 'node:fs/promises';
import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { InputError, show } from '../../../errors.js';
import { limits } from '../limits.js';
import { EXCEL_EPOCH, isoDate } from '../time/days.js';
import { figure } from '../wording.js';
import { type Cell, isFilled, type Row, SAMPLE_ROWS, type Table } from './table.js';

export interface Sheet extends Table {
  sheet: string;
  hidden: boolean;
}

type Library = typeof import('@e965/xlsx');

/** What a zip's directory says that its entries unpack to. */
function unpackedSize(bytes: Buffer): number {
  const end = bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0 || end + 22 > bytes.length) return 0;
  let size = 0;
  let at = bytes.readUInt32LE(end + 16);
  while (at + 46 <= end && bytes.readUInt32LE(at) === 0x02014b50) {
    const entry = bytes.readUInt32LE(at + 24);
    // All ones means that the size is kept elsewhere, which some writers do for every entry.
    if (entry !== 0xffffffff) size += entry;
    at += 46 + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  return size;
}

function cellReader(library: Library, book: WorkBook): (cell: CellObject | undefined) => Cell {
  const epoch = EXCEL_EPOCH + (book.Workbook?.WBProps?.date1904 ? 1462 : 0);
  const isDateFormat = new Map<string, boolean>();
  return (cell) => {
    if (cell === undefined) return '';
    if (cell.f && (cell.v === undefined || cell.t === 'z')) return `=${cell.f}`;
    if (cell.t === 'e') return cell.v === 0x2a ? '#N/A' : '#ERROR!';
    if (cell.v instanceof Date) return cell.v.toISOString();
    if (typeof cell.v !== 'number' || cell.t === 'z') return cell.t === 'z' ? '' : String(cell.v ?? '');
    const format = String(cell.z ?? 'General');
    if (format === 'General') return cell.v;
    // A code such as 00123 is often a number that only its format pads.
    if (/^00+$/.test(format) && Number.isInteger(cell.v) && cell.v >= 0)
      return `${cell.v}`.padStart(format.length, '0');
    if (!isDateFormat.has(format)) isDateFormat.set(format, library.SSF.is_date(format));
    if (!isDateFormat.get(format) || cell.v < 0 || cell.v > 2_958_465) return cell.v;
    const seconds = Math.round(cell.v * 86_400);
    const clock = new Date(seconds * 1000).toISOString().slice(11, 19);
    return cell.v < 1 ? clock : `${isoDate(epoch + Math.floor(seconds / 86_400))} ${clock}`.replace(' 00:00:00', '');
  };
}

function gridOf(sheet: WorkSheet, read: (cell: CellObject | undefined) => Cell): Cell[][] {
  const data: (CellObject[] | undefined)[] = sheet['!data'] ?? [];
  const grid = Array.from(data, (cells) => Array.from(cells ?? [], read));
  // A name merged down over several rows belongs to each of them.
  for (const { s: first, e: last } of sheet['!merges'] ?? []) {
    const value = grid[first.r]?.[first.c];
    if (typeof value === 'number' && first.c > 1) continue;
    for (let row = first.r + 1; row <= Math.min(last.r, grid.length - 1); row++) grid[row][first.c] = value ?? '';
  }
  return grid;
}

export async function openWorkbook(path: string): Promise<Sheet[]> {
  const bytes = await readFile(path);
  if (unpackedSize(bytes) > limits.unpackedWorkbookBytes) {
    throw new InputError(
      `${show(path)} unpacks to more than ${figure(limits.unpackedWorkbookBytes / 1e6)} MB, the limit for a workbook. Save the sheet as CSV.`,
    );
  }
  const library = await import('@e965/xlsx');
  let book: WorkBook;
  try {
    // `raw` keeps the library from guessing at the dates and numbers of HTML saved under the name .xls.
    const keep = { cellNF: true, sheetStubs: true, cellText: false, cellHTML: false };
    book = library.read(bytes, { dense: true, raw: true, ...keep });
  } catch (error) {
    throw new InputError(
      `${show(path)} does not open as a workbook (${show((error as Error).message)}). Unpack it if it is a zip, remove any password, or save it again as xlsx or CSV.`,
    );
  }
  const read = cellReader(library, book);
  return book.SheetNames.map((sheet, index) => {
    const grid = gridOf(book.Sheets[sheet] ?? {}, read);
    const sample: Row[] = [];
    for (let at = 0; at < grid.length && sample.length < SAMPLE_ROWS; at++) {
      if (grid[at].some(isFilled)) sample.push({ cells: grid[at], row: at + 1 });
    }
    return {
      sheet,
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      sample,
      async scan(visit) {
        for (const [at, cells] of grid.entries()) visit(cells, at + 1);
      },
    };
  });
}
