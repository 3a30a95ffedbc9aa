import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { isPlainQuantity, isTimeOfDay, namesDocument, quantityRank } from '../cells/headers.js';
import { headerWords, vocabulary } from '../cells/vocabulary.js';
import { Doubt } from '../doubt.js';
import { columnLetters, listed } from '../wording.js';
import { areTakings, isCounter, isFixedByItem, numbersIn, type Rows, serialKindOf } from './behaviour.js';
import { type Column, labelsOf, listsItems } from './columns.js';
import { refuseTruths } from './heading.js';
import { isCalendar } from './period-columns.js';
import type { TimeColumns } from './time-columns.js';
import { mayHoldTimes } from './unnamed-time.js';

/** The ranks of "Sales", which may be money, and of "Value", which may be anything. */
const [SALES_RANK, VAGUE_RANK] = [2, 3];

/** The numeric columns that their headers allow to be the demand. A price or a stock level is never among them. */
export function quantityCandidates(free: Column[], time: TimeColumns | undefined): Column[] {
  const named = free.filter(
    ({ role, numeric, header }) =>
      role === 'quantity' && (numeric || (quantityRank(header) < SALES_RANK && isPlainQuantity(header))),
  );
  const best = Math.min(...named.map(({ header }) => quantityRank(header)));
  const surest = named.filter(({ header }) => quantityRank(header) === best);
  const numbers = surest.filter(({ numeric }) => numeric);
  const unknown = free.filter(({ role, numeric }) => role === 'unknown' && numeric);
  // Prophet and Nixtla always call the time ds and the series y.
  const conventional = time?.columns[0].header.toLowerCase() === 'ds' && surest.length === 1;
  if (best < VAGUE_RANK && !surest.some(({ header }) => isPlainQuantity(header))) {
    return named.filter(({ header }) => quantityRank(header) < VAGUE_RANK);
  }
  if (best < VAGUE_RANK || conventional) return numbers.length > 0 ? numbers : surest;
  const vague = [...surest, ...unknown].sort((a, b) => a.index - b.index);
  return vague.length > 0 ? vague : free.filter(({ role, numeric }) => role === 'total' && numeric);
}

/** What a candidate's numbers look like, where that is not demand and its header does not vouch for it. */
function suspicionOf(column: Column, rows: Rows): string | undefined {
  const rank = quantityRank(column.header);
  if (rank >= 0 && rank < SALES_RANK) return undefined;
  const isUnnamed = rank < 0 || namesDocument(column.header);
  const serial = isUnnamed ? serialKindOf(column, rows) : undefined;
  if (serial) return serial;
  const mayBeMoney = rank !== SALES_RANK || !numbersIn(column).every(Number.isInteger);
  if (mayBeMoney && isFixedByItem(column, rows)) return 'prices';
  // Hardly any till sells a hundred of something every time.
  const areLarge =
    rows.hasClocks &&
    numbersIn(column).every((value) => !(value < 100)) &&
    numbersIn(column).some((value) => value % 5 > 0);
  const isCode = rows.areTransactions && vocabulary.code.has(headerWords(column.header).at(-1) ?? '');
  return isUnnamed && (areLarge || isCode) ? 'codes' : undefined;
}

/** The one column of demand. `otherwise` holds the readings of the table in which there are several. */
export function quantityColumn(candidates: Column[], free: Column[], rows: Rows, otherwise: ReadOptions[]): Column {
  const choices = (columns: Column[]): ReadOptions[] =>
    columns.slice(0, 6).map(({ name }) => ({ quantityColumn: name }));
  const suspicions = candidates.map((column) => suspicionOf(column, rows));
  const sound = candidates.filter((_, at) => !suspicions[at]);
  const findings = candidates.flatMap(({ label }, at) =>
    suspicions[at] ? [`Column ${show(label)} looks like ${suspicions[at]}, not demand.`] : [],
  );
  if (sound.length === 0) {
    const none = findings.join(' ') || `None of the columns ${listed(labelsOf(free), 12)} is plainly the demand.`;
    const possible = choices(candidates.filter((_, at) => suspicions[at] !== 'receipt numbers'));
    if (
      rows.areTransactions ||
      findings.length > 0 ||
      free.some((column) => column.role === 'id' && isCounter(column, rows))
    )
      throw new Doubt(`${none} Each row may be one unit.`, [{ countRows: true }, ...possible]);
    refuseTruths(free.flatMap(({ filled }) => filled));
    const mend = free.some(({ numeric }) => numeric)
      ? 'Name it with `quantityColumn`, or set `headerRow` or `delimiter` if those are not the columns.'
      : 'If each row is one unit, set `countRows`.';
    throw new InputError(`${none} ${mend}`);
  }
  if (candidates.length > 1) {
    const years = rows.days[0] === '' ? sound.find(mayHoldTimes) : undefined;
    if (years) throw new Doubt(`Column ${show(years.label)} looks like years or months.`, [{ dateColumn: years.name }]);
    const question =
      sound.length > 1
        ? `Columns ${listed(labelsOf(sound))} may each be the demand${otherwise.map(({ layout }) => (layout === 'wide' ? ', or a period' : ', or an item')).join('')}.`
        : `Column ${show(sound[0].label)} may be the demand.`;
    const isMoney = findings.length > 0 && !sound.some((column) => numbersIn(column).includes(1));
    const readings = [
      ...(sound.length > 1 ? otherwise : []),
      ...choices(sound),
      ...(isMoney ? [{ countRows: true }] : []),
    ];
    throw new Doubt([...findings, question].join(' '), readings);
  }
  const [sales] = sound;
  const units =
    quantityRank(sales.header) === SALES_RANK &&
    free.find(
      (other) =>
        other !== sales &&
        other.numeric &&
        ['unknown', 'quantity'].includes(other.role) &&
        areTakings(sales, other, rows),
    );
  if (!units) return sales;
  throw new Doubt(
    `Column ${show(sales.label)} looks like the takings from the units in ${show(units.label)}.`,
    choices([units, sales]),
  );
}

/** Beside a column of dates, a run of columns headed 8, 9, 10 or 08:00, 09:00 holds one demand, hour by hour. */
export function refuseHourColumns(free: Column[]): void {
  const hours = free.filter(({ header }) => isTimeOfDay(header) || /^([01]?\d|2[0-4])$/.test(header));
  const isDated = free.some(({ filled }) => filled.length > 0 && filled.slice(0, 5).every(isCalendar));
  if (!isDated || hours.length < 2 || hours.some(({ numeric, filled }) => !numeric && filled.length > 0)) return;
  const [first, last] = [hours[0], hours[hours.length - 1]];
  const areBare = hours.every(({ header }, at) => Number(header) === Number(first.header) + at);
  const isDay = areBare
    ? !free.some(({ header }) => header === '25') && hours.length >= (Number(first.header) >= 5 ? 3 : 24)
    : hours.every(({ header }) => isTimeOfDay(header));
  if (!isDay || (areBare && free.some(listsItems)) || last.index - first.index >= hours.length) return;
  const range = `${columnLetters(first.index)}:${columnLetters(last.index)}`;
  const asNamed: ReadOptions = free.length > hours.length + 1 ? { layout: 'wide' } : { itemColumns: [range] };
  throw new Doubt(`Columns ${show(first.label)} to ${show(last.label)} look like times of day, to be added up.`, [
    { quantityColumn: range },
    ...(areBare ? [asNamed] : []),
  ]);
}
