import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { roleOf } from '../cells/headers.js';
import type { Sheet } from '../source/workbook.js';
import { listed } from '../wording.js';
import { findPlan } from './find-plan.js';

const namesOf = (sheets: Sheet[]): string =>
  listed(
    sheets.map(({ sheet }) => sheet),
    12,
  );

/** 2 for demand over marked periods, 1 for a bare run of numbers, 0 for no demand. */
function promiseOf(sheet: Sheet, options: ReadOptions): number {
  try {
    const plan = findPlan(sheet, options);
    return (plan.layout === 'wide' ? plan.labelled : plan.time) ? 2 : 1;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A sheet that only lacks a choice between its columns is as promising as any.
    return /`dateColumn`\.$|may each name/.test(error.message) ? 2 : 0;
  }
}

export function chooseSheet(sheets: Sheet[], options: ReadOptions): Sheet {
  if (options.sheet !== undefined) {
    const name = typeof options.sheet === 'string' ? options.sheet.trim().toLowerCase() : undefined;
    const found = sheets.find(({ sheet }) => sheet.trim().toLowerCase() === name) ?? sheets[Number(options.sheet) - 1];
    if (!found)
      throw new InputError(
        `\`sheet\` is ${show(options.sheet)}, but the workbook has no such sheet. Choose from ${namesOf(sheets)}.`,
      );
    return found;
  }
  const filled = sheets.filter(({ sample }) => sample.length > 0);
  if (filled.length === 0) throw new InputError('The workbook is empty. It needs at least one column of demand.');
  const open = filled.some(({ hidden }) => !hidden) ? filled.filter(({ hidden }) => !hidden) : filled;
  if (open.length === 1) return open[0];
  // A sheet called "Prices" or "Stock" is laid out just like one of demand.
  const promises = open.map((sheet) =>
    ['price', 'leadTime', 'other'].includes(roleOf(sheet.sheet)) ? 0 : promiseOf(sheet, options),
  );
  const best = Math.max(...promises);
  const likeliest = open.filter((_, at) => promises[at] === best);
  if (likeliest.length === 1) return likeliest[0];
  const verdict =
    best > 0 ? `Sheets ${namesOf(likeliest)} may each hold` : `None of the sheets ${namesOf(open)} plainly holds`;
  throw new InputError(`${verdict} the demand. Choose one with \`sheet\`.`);
}
