// One period's demand as a few weighted points. Demand is cut into bins, and each bin becomes the two points that
// keep its mass, mean, variance and skew. A bin of two whole numbers is thus exact.
import { Mixture } from '../../../dgp/mixture.js';
import { refined } from './axis.js';

export interface DemandPoint {
  demand: number;
  probability: number;
}

/** Bin edges for a geometric, in units of its mean, and for the other families, in standard deviations. */
const GEOMETRIC_EDGES = [0, 0.35, 0.9, 1.7, 3, 5, 9, 20];
const CENTRAL_EDGES = [-7, -3.2, -1.7, -0.75, 0, 0.8, 1.8, 3.2, 5.5, 9, 20];
const SAMPLES_PER_BIN = 24;
const NEGLIGIBLE = 1e-11;

function binEdges(mixture: Mixture, mean: number, sd: number, detail: number): number[] {
  const edges =
    mixture.family === 'geometric'
      ? [mixture.first, mixture.second].flatMap((each) => refined(GEOMETRIC_EDGES, 1, detail).map((x) => x * each))
      : refined(CENTRAL_EDGES, 100, detail).map((z) => mean + z * sd);
  // Small and nearly constant demands stay exact.
  const exact = mean < 4 || sd < 2 ? [-4, -2, 0, 2, 4, 6].map((step) => mean + step) : [];
  const even = [...edges, ...exact].map((edge) => Math.max(0, 2 * Math.round(edge / 2)));
  return [...new Set(even)].sort((a, b) => a - b);
}

/** The demands from `from` up to but not including `to`. In a wide bin, one stands for a run of its neighbours. */
function samples(mixture: Mixture, from: number, to: number): DemandPoint[] {
  const run = 2 * Math.ceil(((to - from) / SAMPLES_PER_BIN - 1) / 2) + 1;
  const points: DemandPoint[] = [];
  for (let start = from; start < to; start += run) {
    const length = Math.min(run, to - start);
    const demand = start + (length - 1) / 2;
    const low = Math.floor(demand);
    const logMass = low === demand ? mixture.logPmf(low) : (mixture.logPmf(low) + mixture.logPmf(low + 1)) / 2;
    points.push({ demand, probability: length * Math.exp(logMass) });
  }
  return points;
}

/** Gauss's two-point rule for these points, scaled to `mass`. */
function twoPoints(points: readonly DemandPoint[], mass: number): DemandPoint[] {
  const total = points.reduce((sum, { probability }) => sum + probability, 0);
  const moment = (about: number, power: number): number =>
    points.reduce((sum, { demand, probability }) => sum + probability * (demand - about) ** power, 0) / total;
  const mean = moment(0, 1);
  const variance = moment(mean, 2);
  if (!(variance > 1e-12)) return [{ demand: mean, probability: mass }];
  const lean = moment(mean, 3) / variance / 2;
  const half = Math.sqrt(variance + lean * lean);
  return [-1, 1].map((side) => ({
    demand: mean + lean + side * half,
    probability: (mass * (half - side * lean)) / (2 * half),
  }));
}

export function demandPoints(mean: number, variance: number, detail: number): DemandPoint[] {
  const mixture = new Mixture().fit(mean, variance);
  if (mixture.cdf(0) === 1) return [{ demand: 0, probability: 1 }];
  const edges = binEdges(mixture, mean, Math.sqrt(variance), detail);
  const cumulative = edges.map((edge) => (edge > 0 ? mixture.cdf(edge - 1) : 0));
  const points = edges.slice(1).flatMap((to, bin) => {
    const mass = cumulative[bin + 1] - cumulative[bin];
    if (mass < NEGLIGIBLE) return [];
    const inside = samples(mixture, edges[bin], to);
    return inside.length > 2 ? twoPoints(inside, mass) : inside;
  });
  const kept = points.filter(({ probability }) => probability > NEGLIGIBLE);
  const total = kept.reduce((sum, { probability }) => sum + probability, 0);
  return kept.map(({ demand, probability }) => ({ demand, probability: probability / total }));
}
