import type { Experiment } from '../../benchmark/paper/experiment.js';
import { withError } from '../evaluation-table.js';
import type { Markup } from '../markup.js';
import { biasChart, familyChart, pathsChart, rangesChart } from './demand-charts.js';
import { costChart, efficiencyChart } from './policy-charts.js';

export interface PaperFigure {
  file: string;
  heading: string;
  draw(experiment: Experiment): Markup;
  caption(experiment: Experiment): string;
}

const paths = ({ demand }: Experiment): string => `${demand.paths.toLocaleString('en-US')} paths`;

function lastMeans({ demand: { means } }: Experiment): string {
  const [process, arima] = [means.process, means.arima].map((points) => points[points.length - 1]);
  return `In period ${process.period} this process has a mean of ${withError(process, 2)} and the ARIMA of ${withError(arima, 2)}, with standard errors.`;
}

/** In the paper's order. */
export const FIGURES: readonly PaperFigure[] = [
  {
    file: 'demand-ranges.svg',
    heading: 'Independent and autocorrelated demand',
    draw: ({ demand }) => rangesChart(demand),
    caption: (experiment) =>
      `The median, the middle 80% and the middle 98% of ${paths(experiment)} that start at f = 20 and σ = 6.`,
  },
  {
    file: 'two-paths.svg',
    heading: 'Two paths from the same start',
    draw: ({ demand }) => pathsChart(demand),
    caption: () => 'f = 10, MSE = 60 and alpha 0.05. Of 100 paths, these end with the lowest and the highest forecast.',
  },
  {
    file: 'family.svg',
    heading: 'The family of the distribution over time',
    draw: ({ demand }) => familyChart(demand),
    caption: () => 'The same two paths. At a = 0 demand is Poisson. The scale is linear near 0 and logarithmic beyond.',
  },
  {
    file: 'arima-bias.svg',
    heading: 'The bias of a rounded ARIMA',
    draw: ({ demand }) => biasChart(demand),
    caption: (experiment) =>
      `The mean of ${paths(experiment)} with f = 2, σ = 2 and alpha 0.1, and its 95% interval. ${lastMeans(experiment)}`,
  },
  {
    file: 'costs.svg',
    heading: 'Cost by setting',
    draw: ({ settings }) => costChart(settings),
    caption: () => 'At p = 9. Upright lines are 95% intervals; most are hidden behind their symbol.',
  },
  {
    file: 'efficiency.svg',
    heading: 'Efficiency curves',
    draw: ({ settings }) => efficiencyChart(settings),
    caption: () => 'At alpha 0.1. From left to right the target goes from 0.90 to 0.98. Up and to the left is better.',
  },
];
