import { type Cell, textOf } from '../source/table.js';

export type Mark = '.' | ',';

export interface WrittenNumber {
  value: number;
  /** The decimal mark that this spelling gives away. */
  proves?: Mark;
  /** The mark in a number like 1,234, which `value` takes to group thousands. As a decimal it is a thousandth of that. */
  doubt?: Mark;
}

export const otherMark = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

export const isMissing = (text: string): boolean =>
  /^(|\?|\.|na|n\/a|n\.a\.|#n\/a|#nv|<na>|nan|null|none|\\n)$/i.test(text);

/** How a spreadsheet's accounting format shows zero. */
export const isDash = (text: string): boolean => /^[-–—]{1,2}$/.test(text);

const TRUE =
  /^(true|t|yes|y|wahr|ja|vrai|oui|verdadero|verdadeiro|s[ií]m?|vero|waar|tak|да|истина|in[ _-]?stock|available)$/i;
const FALSE =
  /^(false|f|no|n|falsch|nein|faux|non|falso|n[aã]o|onwaar|ne[ej]|nie|нет|ложь|out[ _-]?of[ _-]?stock|sold[ _-]?out|oos|unavailable)$/i;

export const truthOf = (text: string): boolean | undefined => TRUE.test(text) || (FALSE.test(text) ? false : undefined);

function parseUnsigned(text: string): WrittenNumber | undefined {
  if (/^\d+$/.test(text)) return { value: Number(text) };
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    return { value: Number(text.replace(/[.,]/, '')), doubt: text.at(-4) as Mark };
  }
  const plain = /^(?=[.,]?\d)\d*([.,])?\d*(?:e[-+]?\d+)?$/i.exec(text);
  if (plain) return { value: Number(text.replace(',', '.')), proves: plain[1] as Mark | undefined };
  // Groups of two before the last are the Indian way: 1,23,456.
  const grouped = /^([1-9]\d{0,2}([.,'’\s])(?:\d{2,3}\2)*\d{3})(?:([.,])(\d+))?$/.exec(text);
  if (!grouped || grouped[2] === grouped[3]) return undefined;
  const [, whole, separator, mark, decimals = '0'] = grouped;
  const implied = separator === '.' || separator === ',' ? otherMark(separator) : undefined;
  return { value: Number(`${whole.replace(/\D/g, '')}.${decimals}`), proves: (mark as Mark | undefined) ?? implied };
}

/** Reads 1,234.5, 1.234,5, 1 234, 1e3, "12 pcs" and the negatives -3, 3- and (3). */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (text.length > 40) return undefined;
  const narrow = text.replace(/[０-９]/g, (digit) => digit.normalize('NFKC'));
  const bare = narrow.replace(/\s*(pcs?|pieces?|ea|each|units?|stk?|stück)\.?$/i, '');
  const negative = /^[-−–]\s?(.+)$|^(.+)-$|^\((.+)\)$/.exec(bare);
  if (!negative) return parseUnsigned(bare.replace(/^\+/, ''));
  const number = parseUnsigned(negative[1] ?? negative[2] ?? negative[3]);
  return number && { ...number, value: 0 - number.value };
}

export function isNumber(cell: Cell | undefined): boolean {
  const text = textOf(cell);
  return /^\d+(\.\d+)?$/.test(text) || isDash(text) || parseNumber(text) !== undefined;
}
