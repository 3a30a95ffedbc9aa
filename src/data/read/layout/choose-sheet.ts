import { InputError, show } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { marksPivot, quantityRank, roleOf } from '../cells/headers.js';
import { normalised } from '../cells/text.js';
import { Doubt } from '../doubt.js';
import { textOf } from '../source/table.js';
import type { Sheet } from '../source/workbook.js';
import { listed } from '../wording.js';
import { type Column, columnsOf, listsItems } from './columns.js';
import { findPlan } from './find-plan.js';
import { findHeading } from './heading.js';
import { isCalendar } from './period-columns.js';

/** What speaks for a sheet as the one with the demand. */
interface Evidence {
  sheet: Sheet;
  /** `periods`: it reads as demand over time. `rows`: it has dated rows that need some choice. `run`: bare numbers. */
  holds?: 'periods' | 'rows' | 'run';
  namesItems: boolean;
  /** Dated rows, under headers that say which column is the item and which a quantity. */
  isRecords: boolean;
  isPivot: boolean;
  /** Its name says that it holds something else, though it may be laid out just like demand. */
  isAside: boolean;
}

const namesOf = (sheets: Sheet[]): string =>
  listed(
    sheets.map(({ sheet }) => sheet),
    12,
  );

const namesDemand = (text: string): boolean => quantityRank(text) >= 0 && quantityRank(text) < 3;
const holdsDates = ({ filled }: Column): boolean => filled.length > 0 && filled.slice(0, 5).every(isCalendar);

function evidenceOf(sheet: Sheet, options: ReadOptions): Evidence {
  const top = sheet.sample.slice(0, 6).flatMap(({ cells }) => cells.slice(0, 3).map(textOf));
  const role = roleOf(sheet.sheet);
  const evidence: Evidence = {
    ...{ sheet, namesItems: false, isRecords: false },
    isPivot: [sheet.sheet, ...top].some(marksPivot),
    isAside: role === 'price' || role === 'leadTime' || (role === 'other' && !/issue|usage|consum/i.test(sheet.sheet)),
  };
  try {
    const columns = columnsOf(findHeading(sheet, options.headerRow));
    // A list of items may have a date too, but it has each item once.
    const isList = columns
      .filter((column) => !column.numeric && !holdsDates(column))
      .slice(0, 1)
      .some(listsItems);
    if (!isList && columns.some((column) => column.role === 'time' || holdsDates(column))) evidence.holds = 'rows';
    evidence.isRecords =
      evidence.holds === 'rows' &&
      columns.some(({ role }) => ['item', 'id', 'name'].includes(role)) &&
      columns.some(({ role, header }) => role === 'quantity' && namesDemand(header));
    const plan = findPlan(sheet, options);
    evidence.holds = (plan.layout === 'wide' ? plan.labelled : plan.time) ? 'periods' : 'run';
    evidence.namesItems = plan.layout !== 'single';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return evidence;
}

/** The sheets that may hold the demand. One that only reads well is not preferred to one that needs a choice. */
function plausible(all: Evidence[]): Evidence[] {
  const open = all.some(({ sheet }) => !sheet.hidden) ? all.filter(({ sheet }) => !sheet.hidden) : all;
  const readable = open.filter(({ holds, isAside }) => holds === 'periods' && !isAside);
  const [first] = readable;
  const isVouched =
    first && !first.isPivot && (first.isRecords || (first.namesItems && namesDemand(first.sheet.sheet)));
  const isSummary = first && (first.isPivot || !first.namesItems);
  const rivals = (first?.isPivot ? all : open).filter(({ holds, isAside, isRecords }) => {
    if (holds !== 'periods' && holds !== 'rows') return false;
    if (isAside) return isSummary || (isRecords && !isVouched);
    return holds === 'periods' || isRecords || !isVouched;
  });
  const sources = rivals.filter(({ isPivot }) => !isPivot);
  // A pivot table only shows its source again, and perhaps a part of it.
  if (sources.length > 0 && sources.every(({ isRecords, isAside }) => isRecords && !isAside)) return sources;
  if (rivals.length > 0) return rivals;
  return open.length === 1 ? open : open.filter(({ holds, isAside }) => holds === 'run' && !isAside);
}

export function chooseSheet(sheets: Sheet[], options: ReadOptions): Sheet {
  if (options.sheet !== undefined) {
    const name = typeof options.sheet === 'string' ? normalised(options.sheet).trim().toLowerCase() : undefined;
    const found = sheets.find(({ sheet }) => sheet.trim().toLowerCase() === name) ?? sheets[Number(options.sheet) - 1];
    if (!found)
      throw new InputError(
        `\`sheet\` is ${show(options.sheet)}, but the workbook has no such sheet. Choose from ${namesOf(sheets)}.`,
      );
    return found;
  }
  const filled = sheets.filter(({ sample }) => sample.length > 0);
  if (filled.length === 0) throw new InputError('The workbook is empty. It needs at least one column of demand.');
  if (filled.length === 1) return filled[0];
  const likely = plausible(filled.map((sheet) => evidenceOf(sheet, options))).map(({ sheet }) => sheet);
  if (likely.length === 1) return likely[0];
  const question =
    likely.length > 0
      ? `Sheets ${namesOf(likely)} may each hold the demand.`
      : `None of the sheets ${namesOf(filled)} plainly holds the demand.`;
  throw new Doubt(
    question,
    (likely.length > 0 ? likely : filled).map(({ sheet }) => ({ sheet })),
  );
}
