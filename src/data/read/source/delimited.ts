import Papa from 'papaparse';
import { InputError } from '../../../errors.js';
import { parseNumber } from '../cells/numbers.js';
import { mayNeedNormalising, normalised } from '../cells/text.js';
import { limits } from '../limits.js';
import { figure } from '../wording.js';
import { isFilled, type Row, SAMPLE_ROWS, type Table } from './table.js';
import type { TextFile } from './text-file.js';

/** Stands in where a file has one column: no text file holds it. */
const NO_DELIMITER = '\x1f';

function parse(text: string, delimiter: string, more: boolean): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, more);
}

/** How many rows share the commonest width above one. */
function agreement(text: string, delimiter: string): number {
  const rowsOfWidth = new Map<number, number>();
  for (const { length } of parse(text, delimiter, false).data) {
    if (length > 1) rowsOfWidth.set(length, (rowsOfWidth.get(length) ?? 0) + 1);
  }
  const split = [...rowsOfWidth.values()];
  // Rows of a wide table may stop early, so merely being split counts too.
  return Math.max(0, ...split) + split.reduce((sum, rows) => sum + rows, 0);
}

function findDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared) return declared[1];
  const lines = text.split('\n', 200).filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const numbers = lines.filter((line) => parseNumber(line.trim()) !== undefined);
  // One column of 1,5 or 1,200 under a header: the comma belongs to the numbers.
  const headed = !lines[0]?.includes(',') || numbers.some((line) => !line.includes(','));
  const named = lines.some((line) => /^[^\d]+,[^\d]+$/.test(line) && !/, /.test(line));
  if (numbers.length > lines.length / 2 && headed && !named) return NO_DELIMITER;
  const start = lines.join('\n');
  let best = { delimiter: NO_DELIMITER, score: lines.length / 2 };
  // The comma comes last and must win outright, since it also occurs in names and numbers.
  for (const delimiter of ['\t', ';', '|', ',']) {
    const score = agreement(start, delimiter);
    if (score > best.score) best = { delimiter, score };
  }
  // Columns lined up by runs of spaces would shift, so only single spaces serve.
  const spaced = !/^ | {2}/m.test(start) && agreement(start, ' ') > 1.6 * lines.length;
  return best.delimiter === NO_DELIMITER && spaced ? ' ' : best.delimiter;
}

/** The whole rows of a text without quotes. For short cells this takes half the time of the parser's `split`. */
function splitPlain(text: string, delimiter: string): Papa.ParseResult<string[]> {
  const data: string[][] = [];
  const parting = delimiter.charCodeAt(0);
  const cursor = text.lastIndexOf('\n') + 1;
  const cells: string[] = [];
  for (let at = 0, start = 0, count = 0; at < cursor; at++) {
    const code = text.charCodeAt(at);
    if (code !== parting && code !== 10) continue;
    cells[count++] = text.slice(start, at);
    start = at + 1;
    if (code !== 10) continue;
    data.push(cells.slice(0, count));
    count = 0;
  }
  return { data, errors: [], meta: { cursor } as Papa.ParseMeta };
}

async function* batches(file: TextFile, delimiter: string): AsyncGenerator<string[][]> {
  let rest = '';
  let rowsBefore = 0;
  const take = (more: boolean): string[][] => {
    const { data, errors, meta } =
      more && !rest.includes('"') ? splitPlain(rest, delimiter) : parse(rest, delimiter, more);
    const isPlain = !mayNeedNormalising(delimiter === '\t' ? rest.replaceAll('\t', '') : rest);
    // A fault in the unfinished last row may be only where the piece was cut.
    const fault = errors.find(({ row = 0 }) => !more || row < data.length);
    rest = rest.slice(meta.cursor);
    if (fault || rest.length > limits.rowCharacters) {
      const row = rowsBefore + (fault?.row ?? data.length) + 1;
      const what = fault ? 'has a quote that is not closed' : `runs past ${figure(limits.rowCharacters)} characters`;
      throw new InputError(`Row ${row} ${what}. Close each quoted cell, and double any quote inside it.`);
    }
    rowsBefore += data.length;
    return isPlain ? data : data.map((cells) => cells.map(normalised));
  };
  for await (const chunk of file.chunks()) {
    rest += chunk;
    if (chunk.includes('\n') || rest.length > limits.rowCharacters) yield take(true);
  }
  yield take(false);
}

export async function openDelimited(file: TextFile, given?: string): Promise<Table> {
  let start = '';
  for await (const chunk of file.chunks()) {
    start += chunk;
    if (start.length > limits.rowCharacters || start.split('\n', 20).length === 20) break;
  }
  const delimiter = given === 'tab' || given === '\\t' ? '\t' : (given ?? findDelimiter(start));

  const sample: Row[] = [];
  let rows = 0;
  let sampledCells = 0;
  for await (const batch of batches(file, delimiter)) {
    for (const cells of batch) {
      rows++;
      if (sample.length === SAMPLE_ROWS || !cells.some(isFilled) || (rows === 1 && /^sep=/i.test(cells[0]))) continue;
      sample.push({ cells, row: rows });
      sampledCells += cells.length;
    }
    if (sample.length === SAMPLE_ROWS || (sampledCells > 3e5 && sample.length > 20)) break;
  }

  return {
    delimiter: delimiter === NO_DELIMITER ? undefined : delimiter,
    sample,
    async scan(visit, lastRow = Infinity) {
      let row = 0;
      for await (const batch of batches(file, delimiter)) {
        for (const cells of batch) if (++row <= lastRow) visit(cells, row);
        if (row >= lastRow) return;
      }
    },
  };
}
