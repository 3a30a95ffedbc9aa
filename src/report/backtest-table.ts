import type { Backtest, BacktestMeasures, BacktestPolicy, ItemEstimate } from '../benchmark/backtest/result.js';
import { counted } from '../data/read/wording.js';
import { csvPieces } from './csv.js';
import { decimalsFor, percent, signed } from './evaluation-table.js';
import { describeSeasonAndTrend } from './fit-table.js';
import { textTable } from './text-table.js';

export const everyPolicy = ({ policies, references = [] }: BacktestMeasures): BacktestPolicy[] => [
  ...policies,
  ...references,
];

const error = (se: number | null, digits: number): string => (se === null ? '' : ` ± ${se.toFixed(digits)}`);
const share = (mean: number, se: number | null): string => percent(mean) + error(se && 100 * se, 1);

/** Writes each of a column's estimates with the same decimals. */
function amounts(column: readonly ItemEstimate[]): string[] {
  const digits = decimalsFor(column.map(({ mean, se }) => ({ mean, se: se ?? 0 })));
  return column.map(({ mean, se }) => mean.toFixed(digits) + error(se, digits));
}

/** The heading row, then a row for each policy. */
export function policyRows(measures: BacktestMeasures, baseline: string): string[][] {
  const all = everyPolicy(measures);
  const costs = amounts(all.map(({ cost }) => cost));
  const stocks = amounts(all.map(({ onHand, onHandSe }) => ({ mean: onHand, se: onHandSe })));
  const rows = all.map(({ name, vsBaseline: { percent: more, percentSe }, ...rates }, index) => [
    name,
    costs[index],
    name === baseline || more === null ? '' : `${signed(more, 1)}%${error(percentSe, 1)}`,
    share(rates.fillRate, rates.fillRateSe),
    share(rates.inStockRate, rates.inStockRateSe),
    stocks[index],
  ]);
  return [['policy', 'cost', `vs ${baseline}`, 'fill rate', 'in stock', 'on hand'], ...rows];
}

const classLabel = ({ demandClass, episodes }: Backtest['classes'][number]): string =>
  `${demandClass} (${episodes.toLocaleString('en-US')})`;

/** The first two columns are text. */
export function classRows({ classes, baseline }: Backtest): string[][] {
  const tables = classes.map((measures) => policyRows(measures, baseline));
  const rows = tables.flatMap(([, ...policies], index) =>
    policies.map((row, at) => [at === 0 ? classLabel(classes[index]) : '', ...row]),
  );
  return [['class (items)', ...tables[0][0]], ...rows];
}

/** Empty when no replay is long enough. */
export function calibrationRows(result: Backtest): string[][] {
  if (result.calibration.length === 0) return [];
  const row = (label: string, { calibration }: BacktestMeasures): string[][] =>
    calibration.length === 0
      ? []
      : [[label, ...calibration.flatMap(({ real, modelled }) => [share(real.mean, real.se), percent(modelled)])]];
  const classes = result.classes.length > 1 ? result.classes : [];
  return [
    ['class (items)', ...result.calibration.flatMap(({ name }) => [`${name} real`, 'modelled'])],
    ...row('all', result),
    ...classes.flatMap((measures) => row(classLabel(measures), measures)),
  ];
}

function span(values: readonly number[]): string {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return least === most ? String(least) : `${least} to ${most}`;
}

/** The costs and rules that items share. `leadTime` is in words, as it may differ between them. */
export function describeRules(config: Backtest['config'], leadTime: string, perPrice = false): string {
  return [
    `lead time ${leadTime}`,
    `holding cost ${config.holdingCost}`,
    `penalty cost ${config.penaltyCost}${perPrice ? " (both times the item's price)" : ''}`,
    config.fixedCost > 0 && `fixed cost ${config.fixedCost}`,
    config.lostSales && 'lost sales',
    config.maxOrder !== null && `orders up to ${config.maxOrder}`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** What was replayed and how, a sentence a line. */
export function backtestSummary(result: Backtest): string[] {
  const { config, items, fitPeriods, ownLeadTimes, prices, leftOut, ownStock, outOfStock } = result;
  const over = (field: 'leadTime' | 'alpha' | 'periods'): string => span(items.map((item) => item[field]));
  const own = ownLeadTimes === 0 ? '' : ` (the file's, for ${counted(ownLeadTimes, 'item')})`;
  const absent = [
    leftOut.beginLate.length > 0 && `${counted(leftOut.beginLate.length, 'item')} with no period to fit`,
    leftOut.endEarly.length > 0 && `${counted(leftOut.endEarly.length, 'item')} with no period to score`,
  ].filter(Boolean);
  return [
    `Setting: ${describeRules(config, over('leadTime') + own, prices !== undefined)}.`,
    `Replayed ${counted(items.length, 'item')}, fitted on the first ${counted(fitPeriods, 'period')}, with alpha ` +
      `${over('alpha')}. Periods scored after the warm-up: ${over('periods')}.`,
    result.seasonAndTrend !== undefined && describeSeasonAndTrend(result.seasonAndTrend),
    ownStock !== undefined &&
      `The replay starts from the given stock for ${counted(ownStock, 'item')}${ownStock < items.length ? `, and from ${config.startingStock} on hand for the rest` : ''}.`,
    outOfStock !== undefined && `Not scored: ${counted(outOfStock, 'period')} out of stock.`,
    absent.length > 0 && `Left out: ${absent.join(' and ')}.`,
    prices !== undefined &&
      prices.missing > 0 &&
      `The median price, ${Number(prices.median.toPrecision(6))}, stands in for ${counted(prices.missing, 'item')} without one.`,
  ].filter((line) => line !== false);
}

export const costNote = ({ episodes }: Backtest): string =>
  episodes > 1
    ? 'Costs and stock are per item and period, ± one standard error over items. Differences are paired by item.'
    : 'Costs and stock are per period. One item gives no standard error.';

export const calibrationNote = ({ target }: Backtest): string =>
  `How often lead-time demand stayed at or under each level. The target is ${percent(target)}.`;

export const MODELLED_NOTE = 'Modelled is the same share on demand drawn from the fitted processes.';

/** A backtest as the command prints it. */
export function formatBacktest(result: Backtest): string {
  const calibration = calibrationRows(result);
  return [
    backtestSummary(result).join('\n'),
    textTable(policyRows(result, result.baseline)),
    result.classes.length > 1 && textTable(classRows(result), 2),
    costNote(result),
    calibration.length > 0 && `${calibrationNote(result)}\n${textTable(calibration)}\n${MODELLED_NOTE}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A row for each item and policy. */
export function backtestCsv(result: Backtest): Iterable<string> {
  const names = everyPolicy(result).map(({ name }) => name);
  const fields = ['id', 'demandClass', 'alpha', 'leadTime', 'price', 'periods', 'demand'] as const;
  const rows = result.items.flatMap((item) =>
    names.map((name, index) => [...fields.map((field) => item[field]), name, item.costs[index]]),
  );
  return csvPieces([...fields, 'policy', 'cost'], rows);
}
