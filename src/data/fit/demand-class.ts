export const DEMAND_CLASSES = ['smooth', 'erratic', 'intermittent', 'lumpy', 'no demand'] as const;
export type DemandClass = (typeof DEMAND_CLASSES)[number];

// The cut-offs of Syntetos, Boylan and Croston, "On the categorization of demand patterns" (2005).
const RARE_INTERVAL = 1.32;
const VARIED_SQUARED_CV = 0.49;

/** By the periods per sale, and the squared coefficient of variation of the sales' sizes. */
export function demandClassOf(demand: readonly number[]): DemandClass {
  const sizes = demand.filter((value) => value > 0);
  if (sizes.length === 0) return 'no demand';
  const mean = sizes.reduce((sum, size) => sum + size) / sizes.length;
  const variance = sizes.reduce((sum, size) => sum + (size - mean) ** 2, 0) / Math.max(1, sizes.length - 1);
  const isVaried = variance / mean ** 2 > VARIED_SQUARED_CV;
  if (demand.length / sizes.length > RARE_INTERVAL) return isVaried ? 'lumpy' : 'intermittent';
  return isVaried ? 'erratic' : 'smooth';
}
