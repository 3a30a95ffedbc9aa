import { InputError, show } from '../../errors.js';
import type { Histories, Reading, ReadOptions } from '../history.js';
import type { Collected } from './collect/collection.js';
import { collectTable } from './collect/table-values.js';
import { collectTsf } from './collect/tsf-values.js';
import { columnsLine, idLines, overview, ruleLines } from './describe.js';
import { chooseSheet } from './layout/choose-sheet.js';
import { findPlan } from './layout/find-plan.js';
import { checkOptions } from './options.js';
import { assemble } from './series/assemble.js';
import { openFile, type Source } from './source/open-file.js';
import { cellAt, counted, listed } from './wording.js';

interface Gathered {
  collected: Collected;
  sheet?: string;
  delimiter?: string;
  unused: string[];
  notes: string[];
}

async function gather(source: Source, options: ReadOptions): Promise<Gathered> {
  const notes: string[] = [];
  if (source.format !== 'workbook' && source.file.assumed) {
    notes.push('The text is not UTF-8 and is read as windows-1252; set `encoding` if names look wrong.');
  }
  if (source.format === 'tsf') return { collected: await collectTsf(source.file, options), unused: [], notes };

  const table = source.format === 'text' ? source.table : chooseSheet(source.sheets, options);
  const plan = findPlan(table, options);
  const collected = await collectTable(table, plan, options);
  const used = new Set(Object.values(collected.columns).flat());
  const unused = plan.columns.filter(
    ({ label, header, filled }) => !used.has(label) && (header !== '' || filled.length > 0),
  );

  const others =
    source.format === 'workbook' ? source.sheets.filter((sheet) => sheet !== table && sheet.sample.length > 0) : [];
  if (others.length > 0) notes.push(`Sheets not read: ${listed(others.map(({ sheet }) => sheet))}.`);
  const above = table.sample.filter(({ row }) => row < (plan.heading.row || plan.heading.firstRow)).length;
  if (above > 0)
    notes.push(
      `The table begins in row ${plan.heading.row || plan.heading.firstRow}, below ${counted(above, 'other row')}.`,
    );
  const { doubtful, mark, dashes } = collected.collection.numbers;
  if (doubtful && !options.decimal) {
    notes.push(
      `In cell ${cellAt(doubtful)} the mark ${doubtful.mark === mark ? 'is decimal' : 'groups thousands'}; \`decimal\` changes that.`,
    );
  }
  if (dashes > 0) notes.push(`A dash is read as 0, in ${counted(dashes, 'cell')}.`);
  return { collected, sheet: table.sheet, delimiter: table.delimiter, unused: unused.map(({ label }) => label), notes };
}

/**
 * Reads demand histories from a CSV, TSV, xlsx, xls or Monash tsf file. Ordinary layouts need no options.
 * Show `lines` to the user: they say what was read and which rules were applied.
 *
 * @throws InputError when the file is faulty or ambiguous, naming the cell and the option that settles it.
 */
export async function readHistories(path: string, options: ReadOptions = {}): Promise<Histories> {
  if (typeof path !== 'string' || path === '')
    throw new InputError(`The file must be given by its path, not as ${show(path)}.`);
  const checked = checkOptions(options);
  const source = await openFile(path, checked);
  const { collected, sheet, delimiter, unused, notes } = await gather(source, checked);
  const assembled = assemble(collected, checked);
  const { items } = assembled;
  const reading: Reading = {
    format: source.format,
    encoding: source.format === 'workbook' ? undefined : source.file.encoding,
    delimiter,
    sheet,
    headerRow: collected.headerRow,
    columns: { ...collected.columns, unused },
    ...assembled.reading,
  };
  const lines = [
    overview(items, reading),
    columnsLine(reading),
    ...notes,
    ...assembled.timeNotes,
    ...collected.collection.notes(),
    ...assembled.notes,
    ...idLines(items),
    ...ruleLines(reading, checked),
  ];
  return { items, reading, lines };
}
