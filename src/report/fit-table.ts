import { DEMAND_CLASSES } from '../data/fit/demand-class.js';
import type { Fit, FittedItem, SeasonAndTrend } from '../data/fit/result.js';
import { counted } from '../data/read/wording.js';
import { type Cell, csvPieces } from './csv.js';
import { textTable } from './text-table.js';

type Column = [heading: string, field: string, cell: (item: FittedItem) => Cell];

/** The columns that some item has a value for. */
function columnsOf({ items }: Fit): Column[] {
  const columns: Column[] = [
    ['item', 'id', ({ id }) => id],
    ['class', 'demandClass', ({ demandClass }) => demandClass],
    ['periods', 'periods', ({ periods }) => periods],
    ['demand', 'totalDemand', ({ totalDemand }) => totalDemand],
    ['out of stock', 'outOfStock', ({ outOfStock }) => outOfStock],
    ['alpha', 'alpha', ({ alpha }) => alpha],
    ['from', 'alphaFrom', ({ alphaFrom }) => alphaFrom],
    ['start mean', 'startMean', ({ start }) => start.mean],
    ['start sd', 'startSd', ({ start }) => start.sd],
    ['mean', 'mean', ({ mean }) => mean],
    ['sd', 'sd', ({ sd }) => sd],
    ['trend', 'trend', ({ trend }) => trend],
    ['next index', 'nextIndex', ({ season }) => season?.[0]],
    ['lead time', 'leadTime', ({ leadTime }) => leadTime],
    ...Object.keys(items[0].levels ?? {}).map((name): Column => [name, name, ({ levels }) => levels?.[name]]),
  ];
  return columns.filter(([, , cell]) => items.some((item) => cell(item) !== undefined));
}

/** The heading row, then a row for each item. The first two columns are text. */
export function fitRows(fit: Fit): string[][] {
  const columns = columnsOf(fit);
  const text = (field: string, value: Cell): string =>
    typeof value === 'number' && /^((start)?(mean|sd)|trend|nextIndex)$/i.test(field)
      ? value.toFixed(3)
      : String(value ?? '');
  const rows = fit.items.map((item) => columns.map(([, field, cell]) => text(field, cell(item))));
  return [columns.map(([heading]) => heading), ...rows];
}

export function fitCsv(fit: Fit): Iterable<string> {
  const columns = columnsOf(fit);
  const rows = fit.items.map((item) => columns.map(([, , cell]) => cell(item)));
  return csvPieces(
    columns.map(([, field]) => field),
    rows,
  );
}

export function describeSeasonAndTrend({ season, growth, trendAlpha, damping, heldOut, gain }: SeasonAndTrend): string {
  const found = [
    season &&
      `a season of ${season.length} periods, with indices from ${Math.min(...season).toFixed(2)} to ${Math.max(...season).toFixed(2)}`,
    growth !== undefined && `a trend of ${growth > 0 ? '+' : ''}${Number((100 * growth).toPrecision(2))}% a period`,
    trendAlpha && `trends that drift, with trend alpha ${trendAlpha} and damping ${damping}`,
  ];
  const fall = `the squared error fell by ${(100 * gain).toFixed(1)}%`;
  return `The fit uses ${found.filter(Boolean).join(', and ')}: on its last ${counted(heldOut, 'period')}, held out, ${fall}.`;
}

/** What was fitted and how, a sentence a line. */
export function fitSummary({ items, fitPeriods, pooledAlpha, seasonAndTrend, leftOut }: Fit): string[] {
  const count = (test: (item: FittedItem) => boolean): number => items.filter(test).length;
  const about = (test: (item: FittedItem) => boolean, sentence: (some: string) => string): string | false =>
    count(test) > 0 && sentence(counted(count(test), 'item'));
  const from = (source: FittedItem['alphaFrom'], words: string): string | false =>
    about(
      ({ alphaFrom }) => alphaFrom === source,
      (some) => `${words} for ${some}`,
    );
  const classes = DEMAND_CLASSES.map((name) => [count(({ demandClass }) => demandClass === name), name] as const)
    .filter(([members]) => members > 0)
    .map(([members, name]) => `${members.toLocaleString('en-US')} ${name === 'no demand' ? 'with no demand' : name}`);
  const alphas = [
    from('item', 'fitted singly'),
    from('pool', `${pooledAlpha}, pooled over all histories,`),
    from('given', `${items[0].alpha}, as given,`),
    from('default', `${items[0].alpha}, the default,`),
  ];
  const span = fitPeriods === undefined ? '' : ` on the first ${counted(fitPeriods, 'period')}`;
  return [
    `Fitted ${counted(items.length, 'item')}${span}: ${classes.join(', ')}.`,
    `Alpha is ${alphas.filter(Boolean).join(', and ')}.`,
    items[0].alphaFrom === 'default' && 'The histories are too short or too even to say anything about alpha.',
    seasonAndTrend !== undefined && describeSeasonAndTrend(seasonAndTrend),
    leftOut.length > 0 && `Left out: ${counted(leftOut.length, 'item')} with a later start.`,
    about(
      ({ outOfStock }) => outOfStock !== undefined,
      (some) =>
        `Not fitted: ${counted(
          items.reduce((sum, { outOfStock = 0 }) => sum + outOfStock, 0),
          'period',
        )} out of stock, of ${some}.`,
    ),
    about(
      ({ outOfStock, periods }) => outOfStock === periods,
      (some) => `With no period in stock, the sales are fitted as they stand for ${some}.`,
    ),
    about(
      ({ start, outOfStock = 0 }) => start.period > 1 + outOfStock,
      (some) => `Zeros before the first sale are taken as "not yet on sale" for ${some}.`,
    ),
    about(
      ({ surprises }) => surprises > 0,
      (some) => `The fitted process all but rules out some period of ${some}.`,
    ),
    about(
      ({ mean, trend = 0 }) => mean === 0 && trend <= 0,
      (some) => `The mean is 0 for ${some}, so that generated demand stays 0.`,
    ),
    `Mean and sd are the state after the last period${seasonAndTrend ? ', before season and trend' : ''}${items[0].levels ? '; under each policy is its order-up-to level for the next' : ''}.`,
  ].filter((line) => line !== false);
}

/** A fit as the `fit` command prints it. */
export const formatFit = (fit: Fit): string => [textTable(fitRows(fit), 2), '', ...fitSummary(fit)].join('\n');
