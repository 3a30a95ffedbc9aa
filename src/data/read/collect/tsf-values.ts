import { InputError, show } from '../../../errors.js';
import type { PeriodLength, ReadOptions } from '../../history.js';
import { NumberReader } from '../cells/number-reader.js';
import { isMissing, isNumber } from '../cells/numbers.js';
import { normalised } from '../cells/text.js';
import { limits } from '../limits.js';
import type { TextFile } from '../source/text-file.js';
import { firstDayOf, isoDate, isoDay, monthOf } from '../time/days.js';
import { TimeLabels } from '../time/labels.js';
import { daysIn, monthsIn } from '../time/spacing.js';
import { figure } from '../wording.js';
import { type Collected, Collection } from './collection.js';

const frequencies = new Map<string, PeriodLength>([
  ['daily', 'day'],
  ['weekly', 'week'],
  ['monthly', 'month'],
  ['quarterly', 'quarter'],
  ['yearly', 'year'],
]);

const TABLE_OPTION = /Columns?$|Rows?$|^(delimiter|decimal|layout)$/;

async function* linesOf(file: TextFile): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of file.chunks()) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    if (rest.length > limits.rowCharacters) {
      throw new InputError(
        `A line runs past ${figure(limits.rowCharacters)} characters, the limit. Shorten the series.`,
      );
    }
    yield* lines;
  }
  yield rest;
}

/** Gives the label of a series' value by its position. Series with one start share their labels. */
function labelMaker(
  labels: TimeLabels,
  length: PeriodLength,
): (start: number, position: number, row: number) => number {
  const byStart = new Map<number, number[]>();
  const months = monthsIn[length];
  return (start, position, row) => {
    const known = byStart.get(start) ?? [];
    if (known.length === 0) byStart.set(start, known);
    if (known[position] === undefined) {
      const day = months ? firstDayOf(monthOf(start) + position * months) : start + position * daysIn[length];
      known[position] = labels.indexOf(isoDate(day), row, 0);
    }
    return known[position];
  };
}

/** Reads the format of the Monash forecasting archive: @-lines, then a series a line after its attributes. */
export async function collectTsf(file: TextFile, options: ReadOptions): Promise<Collected> {
  const misplaced = Object.entries(options).find(
    ([option, value]) => TABLE_OPTION.test(option) && value !== undefined,
  )?.[0];
  if (misplaced)
    throw new InputError(`A tsf file states its own layout, so \`${misplaced}\` does not apply. Leave it out.`);
  const collection = new Collection(new NumberReader('.'), options);
  const attributes: { name: string; type: string }[] = [];
  const labels = new TimeLabels();
  let labelOf: ReturnType<typeof labelMaker> | undefined;
  let length: PeriodLength | undefined;
  let [row, headerRow, positions, dateAt] = [0, 0, 0, -1];

  for await (const untrimmed of linesOf(file)) {
    row++;
    const line = normalised(untrimmed).trim();
    if (line === '' || line.startsWith('#')) continue;
    if (headerRow === 0) {
      const [tag, name = '', type = ''] = line.split(/\s+/);
      if (!tag.startsWith('@'))
        throw new InputError(`Line ${row} (${show(line)}) comes before @data. Put a line with @data above the series.`);
      if (/^@attribute$/i.test(tag)) attributes.push({ name, type: type.toLowerCase() });
      if (/^@frequency$/i.test(tag)) length = frequencies.get(name.toLowerCase());
      if (/^@data$/i.test(tag)) {
        headerRow = row;
        dateAt = attributes.findIndex((attribute) => attribute.type === 'date');
        labelOf = length && dateAt >= 0 ? labelMaker(labels, length) : undefined;
      }
      continue;
    }
    const fields = line.split(':');
    const start = isoDay(fields[dateAt]?.trim().slice(0, 10));
    if (fields.length !== attributes.length + 1 || (labelOf && start === undefined)) {
      const form = [
        ...attributes.map(({ name, type }) => (type === 'date' ? 'YYYY-MM-DD hh-mm-ss' : name)),
        'values',
      ].join(':');
      throw new InputError(`Line ${row} (${show(line)}) must have the form ${form}. Correct it.`);
    }
    const texts = (fields.pop() as string).split(',');
    const key = fields.filter((_, at) => attributes[at].type !== 'date').map((field) => field.trim());
    const group = collection.addGroup(key, row);
    for (const [at, text] of texts.entries()) {
      if (!isNumber(text) && !isMissing(text.trim())) {
        throw new InputError(`Value ${at + 1} of line ${row} (${show(text)}) must be a number or ?. Correct it.`);
      }
      const value = collection.numbers.quantity(text, row, at);
      const label = labelOf ? labelOf(start as number, at, row) : at;
      if (!Number.isNaN(value)) collection.add(group, label, value, row, at);
    }
    positions = Math.max(positions, texts.length);
    collection.rows++;
  }

  if (collection.rows === 0)
    throw new InputError('The file has no series. It needs a line with @data, then a series a line.');
  const names = (dates: boolean): string[] =>
    attributes.filter(({ type }) => (type === 'date') === dates).map(({ name }) => name);
  return {
    layout: 'wide',
    headerRow,
    columns: { id: names(false), time: labelOf ? names(true) : [], quantity: [] },
    ids: collection.idsBy().map((id, group) => id || `line ${collection.firstRows[group]}`),
    labels: labelOf && labels,
    positions,
    statedLength: length,
    transactions: false,
    collection,
  };
}
