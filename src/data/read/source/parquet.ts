import { asyncBufferFromFile, parquetMetadataAsync, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, show } from '../../../errors.js';
import { normalised } from '../cells/text.js';
import { limits } from '../limits.js';
import { isoDate } from '../time/days.js';
import { figure } from '../wording.js';
import { type Cell, type Row, SAMPLE_ROWS, type Table } from './table.js';

const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

/** Makes a column's values the cells that a CSV export would have. */
function cellMaker({ type, logical_type: logical, scale }: SchemaElement): (value: unknown) => Cell {
  return (value) => {
    if (value === null || value === undefined || Number.isNaN(value)) return '';
    if (logical?.type === 'TIME')
      return new Date(Number(value) / PER_MILLISECOND[logical.unit]).toISOString().slice(11, 19);
    if (typeof value === 'string') return normalised(value);
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== 'number') return typeof value === 'boolean' ? (value ? 'True' : 'False') : '(nested)';
    // Single precision holds 2.1 as 2.0999999, and decimals come with an error in their last place.
    return Number.isInteger(value) || (type !== 'FLOAT' && !scale) ? value : Number(value.toPrecision(scale ? 15 : 7));
  };
}

function stampMaker(perMillisecond: number): (count: bigint | number) => string {
  return (count) => {
    const date = new Date(Number(count) / perMillisecond);
    return Number.isNaN(date.getTime()) ? String(count) : date.toISOString().slice(0, 19).replace('T00:00:00', '');
  };
}

function parsers(): object {
  const days: Record<number, string> = {};
  return {
    dateFromDays: (day: number) => (days[day] ??= isoDate(day)),
    timestampFromMilliseconds: stampMaker(PER_MILLISECOND.MILLIS),
    timestampFromMicroseconds: stampMaker(PER_MILLISECOND.MICROS),
    timestampFromNanoseconds: stampMaker(PER_MILLISECOND.NANOS),
  };
}

/** The columns' names are row 1. One group of rows is in memory at a time. */
export async function openParquet(path: string): Promise<Table> {
  const broken = (error: Error): never => {
    throw new InputError(
      `${show(path)} does not open as Parquet (${show(error.message)}). Export it again, or as CSV.`,
    );
  };
  const file = await asyncBufferFromFile(path);
  const metadata = await parquetMetadataAsync(file).catch(broken);
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  const groups = metadata.row_groups.map(({ num_rows }) => Number(num_rows));
  const largest = fields.length * groups.reduce((most, rows) => Math.max(most, rows), 0);
  if (metadata.num_rows > limits.values || largest > limits.parquetGroupCells) {
    throw new InputError(
      `${show(path)} has ${figure(Number(metadata.num_rows))} rows, with ${figure(largest)} cells in its largest row group. The limits are ${figure(limits.values)} and ${figure(limits.parquetGroupCells)}. Export fewer items, or smaller row groups.`,
    );
  }
  const makers = fields.map(cellMaker);
  const header = fields.map(({ name }) => (/^__index_level_\d+__$/.test(name) ? '' : normalised(name)));

  async function columnsOf(rowStart: number, rowEnd: number): Promise<Cell[][]> {
    const columns = new Map(fields.map(({ name }, at) => [name, { cells: [] as Cell[], make: makers[at] }]));
    const reading = parquetRead({
      ...{ file, metadata, compressors, rowStart, rowEnd, parsers: parsers() },
      onChunk({ columnName, columnData, rowStart: first }) {
        const column = columns.get(columnName);
        for (let at = 0; column && at < Math.min(columnData.length, rowEnd - first); at++)
          column.cells[first - rowStart + at] = column.make(columnData[at]);
      },
    });
    await reading.catch(broken);
    return [...columns.values()].map(({ cells }) => cells);
  }

  const scan: Table['scan'] = async (visit, lastRow = Infinity) => {
    visit(header, 1);
    let first = 0;
    for (const size of groups) {
      const rows = Math.min(size, lastRow - 1 - first);
      const columns = rows > 0 ? await columnsOf(first, first + rows) : [];
      for (let at = 0; at < rows; at++) {
        const cells = columns.map((column) => column[at]);
        visit(cells, first + at + 2);
      }
      first += size;
    }
  };
  const sample: Row[] = [];
  await scan((cells, row) => sample.push({ cells, row }), Math.max(20, Math.min(SAMPLE_ROWS, 3e5 / fields.length) | 0));
  return { headerRow: 1, sample, scan };
}
