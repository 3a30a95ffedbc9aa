import { type AnyEvaluation, allResults } from '../benchmark/result.js';
import type { TracedPeriod } from '../env/trace.js';
import { InputError } from '../errors.js';
import { type Cell, csvPieces } from './csv.js';
import { knownProblem } from './setting-line.js';

/** A period's numbers under headings such as "observation.pipeline[0]" and "costParts.holding". */
function cellsOf(value: unknown, heading = '', cells = new Map<string, Cell>()): Map<string, Cell> {
  if (Array.isArray(value)) for (const [index, entry] of value.entries()) cellsOf(entry, `${heading}[${index}]`, cells);
  else if (typeof value !== 'object' || value === null) cells.set(heading, value as Cell);
  else
    for (const [name, entry] of Object.entries(value))
      if (name !== 'setting' || heading !== 'observation') cellsOf(entry, heading ? `${heading}.${name}` : name, cells);
  return cells;
}

function* costRows(evaluation: AnyEvaluation): Generator<Cell[], void> {
  for (const { name, episodeCosts = [] } of allResults(evaluation))
    for (const [episode, cost] of episodeCosts.entries()) yield [name, episode, cost];
}

function* traceRows(evaluation: AnyEvaluation, columns: readonly string[]): Generator<Cell[], void> {
  for (const { name, trace = [] } of allResults(evaluation))
    for (const period of trace) {
      const cells = cellsOf(period);
      yield [name, ...columns.map((column) => cells.get(column))];
    }
}

/** Each episode's cost per period as CSV, in pieces. Join them, or pass them to `writeFile` of node:fs/promises. */
export function episodeCostsCsv(evaluation: AnyEvaluation): Iterable<string> {
  if (!evaluation.policies[0].episodeCosts)
    throw new InputError('The evaluation has no costs by episode. Give evaluate the option episodeCosts: true.');
  return csvPieces(['policy', 'episode', 'cost'], costRows(evaluation));
}

/** Every traced period as CSV, in pieces too. */
export function tracesCsv(evaluation: AnyEvaluation): Iterable<string> {
  const first: TracedPeriod | undefined = evaluation.policies[0].trace?.[0];
  if (!first) throw new InputError('The evaluation has no traces. Give evaluate an option such as traces: 10.');
  const leading = knownProblem(evaluation.config)?.display?.traceColumns ?? [];
  const columns = [...new Set([...leading, ...cellsOf(first).keys()])];
  return csvPieces(['policy', ...columns], traceRows(evaluation, columns));
}
