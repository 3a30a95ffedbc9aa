// The display of a problem that declares none: each number of the state and of the action, under its own name.
import { type ActionCurve, type Display, probe, type Series, spread } from '../env/display.js';
import type { AnyPolicy } from '../env/policy.js';
import type { Engine, Problem } from '../env/problem.js';
import { type Field, labelsOf, type Values, valuesAt } from '../env/shape.js';
import type { TracedPeriod } from '../env/trace.js';

const MOST_CURVES = 9;
/** Each costs 61 calls of every policy. */
const MOST_PROBED = 40;

const numbersOf = (fields: readonly Field[], values: object = {}): number[] =>
  fields.flatMap(({ name }) => Reflect.get(values, name));

function seriesOf(fields: readonly Field[], part: 'observation' | 'action'): Series[] {
  return labelsOf(fields).map((name, index) => ({
    name,
    ...(part === 'action' ? { unit: 'Action', kind: 'flow' } : { unit: 'State', kind: 'level' }),
    read: (period) => numbersOf(fields, period[part])[index],
  }));
}

function range(values: readonly number[]): [least: number, most: number] {
  const known = values.filter(Number.isFinite);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** The row nearest to the means. The means themselves may be no state that can occur. */
function mostTypical(rows: readonly number[][], ranges: readonly [number, number][]): number {
  const means = ranges.map((_, column) => rows.reduce((sum, row) => sum + row[column], 0) / rows.length);
  const distances = rows.map((row) =>
    ranges.reduce((sum, [least, most], column) => sum + ((row[column] - means[column]) / (most - least || 1)) ** 2, 0),
  );
  return distances.indexOf(range(distances)[0]);
}

function curvesAround(
  engine: Engine,
  policies: readonly AnyPolicy[],
  visited: readonly TracedPeriod[],
): { held: string; curves: ActionCurve[] } {
  const { seen, action, demands: length } = engine.shape;
  const fields = [...seen, { name: 'forecast', length }];
  const [labels, quantities] = [labelsOf(fields), labelsOf(action)];
  const rows = visited.map(({ observation }) => numbersOf(fields, observation));
  const ranges = labels.map((_, column) => range(rows.map((row) => row[column])));
  const typical = mostTypical(rows, ranges);

  const actionAt = (policy: AnyPolicy, column: number, value: number): Float64Array => {
    const moved: Values = valuesAt(fields, Float64Array.from(rows[typical].with(column, value)));
    const numbers = new Float64Array(quantities.length).fill(Number.NaN);
    const given = probe(policy, structuredClone({ ...visited[typical].observation, ...moved }));
    if (given !== undefined) engine.writeAction(given, numbers, 0);
    return numbers;
  };
  const moving = [...labels.keys()].filter((column) => ranges[column][1] > ranges[column][0]).slice(0, MOST_PROBED);
  const curves = moving.flatMap((column) => {
    const isWhole = rows.every((row) => Number.isInteger(row[column]));
    const x = spread(...ranges[column], isWhole);
    const actions = policies.map((policy) => x.map((value) => actionAt(policy, column, value)));
    return quantities.map((quantity, index) => ({
      title: `${quantity} by ${labels[column]}`,
      xLabel: labels[column],
      yLabel: quantity,
      x,
      y: actions.map((own) => own.map((numbers) => numbers[index])),
    }));
  });

  const swing = ({ y }: ActionCurve): number => Math.max(...y.map(range).map(([least, most]) => most - least));
  const strongest = curves.toSorted((one, other) => swing(other) - swing(one)).slice(0, MOST_CURVES);
  const shown = labels.slice(0, MOST_PROBED);
  return {
    held: shown.map((label, column) => `${label} ${Number(rows[typical][column].toPrecision(3))}`).join(', '),
    curves: curves.filter((curve) => strongest.includes(curve) && swing(curve) > 0),
  };
}

function plainDisplay(problem: Problem): Display {
  return {
    episode(setting) {
      const { seen, action } = problem.engine([setting]).shape;
      return {
        forecasts: ({ observation }) => numbersOf([{ name: 'forecast' }], observation),
        series: [...seriesOf(seen, 'observation'), ...seriesOf(action, 'action')],
        caption: 'Lines are the state as the policy saw it at the start of a period, and bars are what it then did.',
      };
    },
    actionCurves(setting, policies, visited) {
      const { held, curves } = curvesAround(problem.engine([setting]), policies, visited);
      return {
        heading: 'What each policy does',
        caption:
          'In each panel one number of the state moves over the range that it had in that episode. The rest is held ' +
          `as in a typical period: ${held}. Shown are the pairs in which the action moves most.`,
        curves,
      };
    },
  };
}

export const displayOf = (problem: Problem): Display => problem.display ?? plainDisplay(problem);
