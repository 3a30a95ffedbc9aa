// Columns such as "Type", which part rows of demand from rows of receipts, forecasts or reversals.
import type { ReadOptions } from '../../history.js';
import { parseNumber } from '../cells/numbers.js';
import { vocabulary, wordsOf } from '../cells/vocabulary.js';
import { Doubt } from '../doubt.js';
import { distinct, grouped, numbersIn } from '../layout/behaviour.js';
import type { Column } from '../layout/columns.js';
import { demandColumnsOf, type Plan } from '../layout/plan.js';
import { type Cell, textOf } from '../source/table.js';
import { cellAt, type Place } from '../wording.js';
import type { Collection } from './collection.js';

type Check = (cells: readonly Cell[], row: number) => void;

const MOST_KINDS = 12;

function kindOf(text: string): 'demand' | 'reversal' | 'other' | undefined {
  const words = wordsOf(text);
  const has = (...lists: ReadonlySet<string>[]): boolean => words.some((word) => lists.some((list) => list.has(word)));
  if (words.length > 3) return undefined;
  if (/^(in|out)$/i.test(text)) return /in/i.test(text) ? 'other' : 'demand';
  if (has(vocabulary.reversalRows)) return /receipt|purchas|supplier|vendor/i.test(text) ? 'other' : 'reversal';
  if (has(vocabulary.otherRows, vocabulary.price, vocabulary.leadTime)) return 'other';
  return has(vocabulary.demandRows, ...vocabulary.quantity.slice(0, 3)) ? 'demand' : undefined;
}

/** The rules that keep the demand and what is netted against it, without and with the kinds that no word explains. */
function rulesFor(column: Column, demand: string, quantities: Column): ReadOptions[] {
  const values = numbersIn(quantities);
  const signOf = (kind: string): number =>
    Math.sign(values.reduce((sum, value, at) => sum + (column.texts[at] === kind ? value || 0 : 0), 0));
  const kinds = [...new Set([demand, ...column.filled])];
  const sure = kinds.filter(
    (kind) => kindOf(kind) === 'demand' || (kindOf(kind) === 'reversal' && signOf(kind) !== signOf(demand)),
  );
  const unsure = kinds.filter((kind) => kindOf(kind) === undefined);
  return [sure, ...(unsure.length > 0 ? [[...sure, ...unsure]] : [])].map((kept) => ({
    onlyRows: `${column.name}=${kept}`,
  }));
}

function watch(column: Column, demandColumns: Column[]): Check {
  const kinds = new Map<Cell, ReturnType<typeof kindOf>>();
  let demand: string | undefined;
  let other: Place | undefined;
  return (cells, row) => {
    const cell = cells[column.index];
    if (!kinds.has(cell) && kinds.size <= 10 * MOST_KINDS) kinds.set(cell, kindOf(textOf(cell)));
    const kind = kinds.get(cell);
    if (kind === 'demand') demand ??= textOf(cell);
    // A return written as a negative is netted, and so does no harm.
    else if (kind && demandColumns.some(({ index }) => (parseNumber(textOf(cells[index]))?.value ?? 0) > 0)) {
      other ??= { row, column: column.index, text: textOf(cell) };
    }
    if (demand === undefined || other === undefined) return;
    throw new Doubt(
      `Cell ${cellAt(other)} marks a row that may not be demand.`,
      rulesFor(column, demand, demandColumns[0]),
    );
  };
}

/** Tells the collection each row's kind of movement, from a column of words for it or one that goes with the sign. */
function movementMarker(plan: Plan, worded: Column[], collection: Collection): Check[] {
  const signs = numbersIn(demandColumnsOf(plan)[0]).map((value) => Math.sign(value) || Number.NaN);
  const goesWithSign = ({ texts }: Column): boolean =>
    distinct(texts) > 1 && grouped(signs, texts).every((ofKind) => distinct(ofKind) === 1);
  const stated = plan.filter?.listing.map(({ index }) => plan.columns[index]).find(goesWithSign);
  const few = plan.undecided
    .filter((column) => ['unknown', 'id'].includes(column.role) && !plan.keys.includes(column))
    .filter(({ texts }) => distinct(texts) <= Math.min(40, texts.length / 2 + 1))
    .toSorted((a, b) => distinct(a.texts) - distinct(b.texts));
  const column = [...worded, ...few].find(({ filled }) => filled.some(kindOf)) ?? stated ?? few.find(goesWithSign);
  if (!column) return [];
  collection.judgeKind = (text) => (kindOf(text) ? kindOf(text) !== 'other' : column === stated || undefined);
  return [
    (cells) => {
      collection.kind = textOf(cells[column.index]);
    },
  ];
}

/** What to do with each row, so that rows of different kinds are not added up unawares. */
export function kindChecks(plan: Plan, collection: Collection): Check[] {
  const demandColumns = demandColumnsOf(plan);
  if (demandColumns.length === 0) return [];
  const worded = plan.undecided
    .filter(({ role, numeric }) => !numeric && !['item', 'id', 'name', 'place', 'time', 'clock'].includes(role))
    .filter(({ header }) => !/pay|channel|promo|categor/i.test(header))
    .filter(({ filled }) => filled.length > 0 && distinct(filled) <= MOST_KINDS);
  if (collection.options.returns === 'demand') return movementMarker(plan, worded, collection);
  return worded
    .filter((column) => !plan.filter?.columns.some(({ index }) => index === column.index))
    .map((column) => watch(column, demandColumns));
}
