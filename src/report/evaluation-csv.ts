import { allResults, type Evaluation } from '../benchmark/result.js';
import type { TraceRow } from '../problems/inventory/observation.js';
import { type Cell, csvPieces } from './csv.js';

const TRACE_COLUMNS = [
  'episode',
  'period',
  'warmUp',
  'forecast',
  'mse',
  'inventoryPosition',
  'order',
  'demand',
  'metFromStock',
  'onHand',
  'shortage',
  'cost',
] satisfies (keyof TraceRow)[];

function* costRows(evaluation: Evaluation): Generator<Cell[], void> {
  for (const { name, episodeCosts = [] } of allResults(evaluation))
    for (const [episode, cost] of episodeCosts.entries()) yield [name, episode, cost];
}

function* traceRows(evaluation: Evaluation): Generator<Cell[], void> {
  for (const { name, trace = [] } of allResults(evaluation))
    for (const row of trace) yield [name, ...TRACE_COLUMNS.map((column) => row[column])];
}

export const episodeCostsCsv = (evaluation: Evaluation): Iterable<string> =>
  csvPieces(['policy', 'episode', 'cost'], costRows(evaluation));

export const tracesCsv = (evaluation: Evaluation): Iterable<string> =>
  csvPieces(['policy', ...TRACE_COLUMNS], traceRows(evaluation));
