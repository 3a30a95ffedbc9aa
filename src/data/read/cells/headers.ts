import type { PeriodLength } from '../../history.js';
import { headerWords, vocabulary, wordsOf } from './vocabulary.js';

/** What a header says of its column. `id` is a bare "id" or "code", which may name an item or only number the rows. */
export type Role =
  | 'item'
  | 'id'
  | 'name'
  | 'place'
  | 'time'
  | 'clock'
  | 'quantity'
  | 'price'
  | 'leadTime'
  | 'document'
  | 'total'
  | 'other'
  | 'unknown';

const units = ['day', 'week', 'month', 'quarter', 'year'] as const;

/** The unit of time that a text names, as in "Lead time (weeks)". */
export function unitIn(text: string): PeriodLength | undefined {
  const words = headerWords(text);
  return units.find((unit) => words.some((word) => vocabulary[unit].has(word)));
}

/** 0 for the surest name for demand, and -1 for a header that does not name it. */
export function quantityRank(header: string): number {
  const words = headerWords(header);
  return vocabulary.quantity.findIndex((names) => words.some((word) => names.has(word)));
}

/** "Qty sold" and "Order quantity" say demand and nothing else, unlike "Purchase qty". */
export function isPlainQuantity(header: string): boolean {
  const lists = [...vocabulary.quantity, vocabulary.item, vocabulary.document, vocabulary.total, vocabulary.code];
  return headerWords(header).every((word) => lists.some((names) => names.has(word)) || unitIn(word) !== undefined);
}

const saying =
  (...lists: ReadonlySet<string>[]) =>
  (header: string): boolean =>
    headerWords(header).some((word) => lists.some((names) => names.has(word)));

export const isSideDate = saying(vocabulary.sideDate);
export const isCircumstance = saying(vocabulary.circumstances);
export const namesDocument = saying(vocabulary.document, vocabulary.code);
export const namesThings = saying(vocabulary.things, vocabulary.item, vocabulary.place, vocabulary.name);

/** 08:05, 9h30, 3 pm, "Shift 2" or "late". */
export function isTimeOfDay(text: string): boolean {
  if (/^\d\d?(:\d\d|h\d\d|\s*(h|[Uu]hr|[apAP]\.?[mM]\.?|時|时)(?![\p{L}\d]))[\d\s:.,apmhAPMZ+–-]*$/u.test(text))
    return true;
  const words = wordsOf(text).filter((word) => !/^(\d+|[a-z])$/.test(word));
  return words.length > 0 && words.every((word) => vocabulary.dayParts.has(word) || vocabulary.clock.has(word));
}

/** What spreadsheets write into a pivot table, or people call its sheet. */
export const marksPivot = (text: string): boolean =>
  /pivot|din[aá]mica|^tcd|^(row labels|zeilenbeschriftungen|[eé]tiqu\w+ de (lignes|fila)|rótulos de linha|etichette di riga|rijlabels)$|^(sum of|count of|summe von|somme de|suma de|soma de|somma di|som van) |^\((all|alle|tous|todas|tudo|tutto|multiple items)\)$/i.test(
    text,
  );

export function roleOf(header: string): Role {
  const words = headerWords(header);
  const has = (names: ReadonlySet<string>): boolean => words.some((word) => names.has(word));
  const only = (...lists: ReadonlySet<string>[]): boolean =>
    words.every((word) => lists.some((names) => names.has(word)));
  const { item, code, name, place, document, total } = vocabulary;
  if (words.length === 0) return 'unknown';
  if (has(vocabulary.leadTime) || /deliver\w* time/i.test(header)) {
    return has(vocabulary.quantity[0]) ? 'other' : 'leadTime';
  }
  if (has(vocabulary.price)) return has(total) || /holding|shortage|penalty|ship/i.test(header) ? 'other' : 'price';
  if (only(code)) return 'id';
  if (only(item, code) || (words[0] === 'stock' && has(code) && words.length === 2)) return 'item';
  if (words.at(-1) === 'sku' && words.length <= 3 && quantityRank(header) < 0 && !has(vocabulary.measure))
    return 'item';
  if (only(item, code, name) || only(name, new Set(['row']))) return 'name';
  if (has(place) && only(place, code, name)) return 'place';
  if (has(vocabulary.date)) return 'time';
  const rank = quantityRank(header);
  const inMoney = /\p{Sc}/u.test(header) || (has(vocabulary.money) && (words.length > 1 || rank < 0));
  if (inMoney || header.includes('%')) return 'other';
  // "Units per week" is demand, and "units per pack" is not.
  if (words.some((word) => vocabulary.measure.has(word) && !(word === 'per' && unitIn(header)))) return 'other';
  if (has(vocabulary.remark) || /day.?of.?(the.?)?week/i.test(header)) return 'other';
  const isClock = vocabulary.clock.has(words.at(-1) ?? '') || /^hour.of/i.test(header);
  if (isClock || (has(vocabulary.clock) && only(vocabulary.clock, code, name))) return 'clock';
  if (/^left(.?overs?)?$/i.test(header)) return 'other';
  if (rank >= 0) return /average|avg|mean|[ _]in$/i.test(header) ? 'other' : 'quantity';
  if (has(total)) return 'total';
  if (has(document) && only(document, code)) return 'document';
  const isTime = has(vocabulary.period) || unitIn(header) !== undefined;
  // "Vitamin D" and "Week 3" are not names of a time column.
  const byLetter = words.length > 1 && !words.some((word) => word.length > 1 && roleOf(word) === 'time');
  return isTime && !byLetter && !/\d/.test(header) ? 'time' : 'unknown';
}

const besideTotal = new Set(['grand', 'sub', 'all', 'overall', 'general', 'of', 'items', 'products', 'row']);

/** `surely` for "Total" or "Grand total"; `perhaps` for "North total", which might also be a toothpaste. */
export function namesTotal(text: string): 'surely' | 'perhaps' | undefined {
  if (/^\(?all( (items|products|skus|stores))?\)?$/i.test(text)) return 'surely';
  if (!/tot|sum|som|gesamt|raz|av|me|ytd|celk|topl|ukup|[^ -~]/i.test(text)) return undefined;
  const words = wordsOf(text);
  if (!words.some((word) => vocabulary.total.has(word))) return undefined;
  return words.every((word) => vocabulary.total.has(word) || besideTotal.has(word)) ? 'surely' : 'perhaps';
}
