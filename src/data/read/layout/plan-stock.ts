import { InputError, show } from '../../../errors.js';
import type { StockOptions } from '../../stock.js';
import { quantityRank } from '../cells/headers.js';
import { isNumber } from '../cells/numbers.js';
import { likeness } from '../cells/text.js';
import { wordsOf } from '../cells/vocabulary.js';
import { idOf } from '../collect/collection.js';
import { type Table, textOf } from '../source/table.js';
import { listed } from '../wording.js';
import { type Column, columnNamed, columnsNamed, columnsOf, labelsOf, namesOf } from './columns.js';
import { findHeading, type Heading } from './heading.js';

export interface StockPlan {
  heading: Heading;
  columns: Column[];
  keys: Column[];
  onHand: Column;
  onOrder: Column[];
  backorders?: Column;
}

// These are matched against a header's words in lower case without accents, joined by spaces.
const BACKORDERS = /back ?(order|log)|ruckstand/;
const ON_ORDER =
  /\bon ?order\b|\bordered|transit|pipeline|inbound|incoming|arriv|\bdue\b|open (po|order|purchase)|its way|bestellt|zulauf|unterwegs|en commande|en camino|a caminho|in arrivo|onderweg/;
const ON_HAND =
  /on ?hand|stock|inventor|balance|\b(soh|qoh)\b|bestand|existencias|estoque|giacenza|voorraad|остаток|在庫|库存/;
/** Figures about stock that are not what is on the shelf. */
const OTHER =
  /safety|\b(min|max)|reorder|target|value|cost|price|position|cover|days|code|\b(id|no)\b|date|reserved|allocated|blocked|sicherheit|mindest|melde|wert|valor|valeur/;

const saying = (header: string): string => wordsOf(header).join(' ');

export const sheetHoldsStock = ({ sheet = '', sample }: Table): boolean =>
  [sheet, ...sample.slice(0, 5).flatMap(({ cells }) => cells.slice(0, 50).map(textOf))]
    .map(saying)
    .some((text) => ON_HAND.test(text) && !OTHER.test(text));

/** The columns, in the order of the histories' ids, whose cells spell most of those ids. */
function keysOf(open: Column[], histories: readonly { id: string }[]): Column[] {
  const ids = new Set(histories.map(({ id }) => likeness(id)));
  const parts = new Set([...ids].flatMap((id) => [id, ...id.split('/')]));
  const fitting = open
    .filter(({ filled }) => filled.some((text) => parts.has(likeness(text))))
    .toSorted((a, b) => Number(a.role === 'unknown') - Number(b.role === 'unknown'))
    .slice(0, 6);
  const longer = (keys: Column[][]): Column[][] =>
    keys.flatMap((key) => fitting.filter((column) => !key.includes(column)).map((column) => [...key, column]));
  let best = { keys: [] as Column[], matches: 0 };
  for (let width = 1, tried = longer([[]]); width <= 4; width++, tried = longer(tried)) {
    const isWanted = width === 1 || histories.some(({ id }) => id.split('/').length >= width);
    for (const keys of isWanted ? tried : []) {
      const spelt = keys[0].texts.map((_, row) => likeness(idOf(keys.map(({ texts }) => texts[row]))));
      const matches = new Set(spelt.filter((id) => ids.has(id))).size;
      if (matches > best.matches) best = { keys, matches };
    }
  }
  // The histories' items may all lie below the rows that were sampled.
  const keys = best.matches > 0 ? best.keys : open.filter(({ role }) => ['item', 'id', 'place'].includes(role));
  if (keys.length > 0) return keys;
  throw new InputError(
    `No column holds the items of the sales, such as ${show(histories[0].id)}. Name the items alike in both, or set \`stockIdColumns\`.`,
  );
}

/** Several columns must say by their numbers, as W+1 and W+2 do, in which periods they arrive. */
function inOrderOfArrival(columns: Column[]): Column[] {
  const numberOf = ({ header }: Column): number => Number(/\d+/.exec(header)?.[0]);
  const sorted = columns.toSorted((a, b) => numberOf(a) - numberOf(b));
  const isClear = sorted.every(
    (column, at) => (columns.length === 1 && !numberOf(column)) || numberOf(column) === at + 1,
  );
  if (isClear) return sorted;
  throw new InputError(
    `It is not plain in which periods ${listed(labelsOf(columns))} arrive. If in periods 1, 2 and so on, set \`onOrderColumns\` to ${show(namesOf(columns).join())}.`,
  );
}

export function planStock(table: Table, histories: readonly { id: string }[], options: StockOptions): StockPlan {
  if (table.sample.length === 0) throw new InputError('The file is empty.');
  const heading = findHeading(table, undefined);
  const columns = columnsOf(heading);
  const one = (option: 'onHandColumn' | 'backordersColumn'): Column | undefined =>
    options[option] === undefined ? undefined : columnNamed(columns, options[option], option);
  const several = (option: 'stockIdColumns' | 'onOrderColumns'): Column[] | undefined =>
    options[option]?.flatMap((name) => columnsNamed(columns, name, option));
  const [ids, held, coming, owed] = [
    several('stockIdColumns'),
    one('onHandColumn'),
    several('onOrderColumns'),
    one('backordersColumn'),
  ];
  const given = [ids, held, coming, owed].flat().filter((column) => column !== undefined);
  const twice = given.find((column, at) => given.indexOf(column) < at);
  if (twice) throw new InputError(`Column ${show(twice.label)} is given twice. Give it once.`);

  const free = columns.filter((column) => !given.includes(column) && column.role !== 'index');
  const named = (words: RegExp, among = free): Column[] =>
    among.filter(
      ({ header, filled }) =>
        (filled.some(isNumber) || filled.length === 0) && words.test(saying(header)) && !OTHER.test(saying(header)),
    );
  const backorders = owed ?? named(BACKORDERS)[0];
  const onWay = named(ON_ORDER).filter((column) => column !== backorders);
  const stocks = named(ON_HAND).filter((column) => column !== backorders && !onWay.includes(column));
  const rest = free.filter((column) => ![backorders, ...onWay, ...stocks].includes(column));
  const keys = ids ?? keysOf(rest, histories);
  const numbers = rest.filter(
    (column) =>
      column.numeric &&
      !keys.includes(column) &&
      ['unknown', 'quantity', 'other'].includes(column.role) &&
      !OTHER.test(saying(column.header)),
  );
  // A bare "Qty" is the stock, and so is the only column of numbers in a file without a header.
  const plain = numbers.filter(
    ({ header }) => (quantityRank(header) === 1 && wordsOf(header).length === 1) || heading.row === 0,
  );
  const sure = held ? [held] : stocks.length > 0 ? stocks : plain;
  if (sure.length !== 1) {
    const open = sure.length > 0 ? sure : numbers;
    const advice = open.slice(0, 6).map(({ name }) => `\`onHandColumn\` ${show(name)}`);
    throw new InputError(
      open.length > 0
        ? `It is not plain which column is the stock on hand. Say which: ${advice.join(' or ')}.`
        : `None of the columns ${listed(labelsOf(columns), 12)} is plainly the stock on hand. Name it with \`onHandColumn\`.`,
    );
  }
  return { heading, columns, keys, onHand: sure[0], onOrder: coming ?? inOrderOfArrival(onWay), backorders };
}
