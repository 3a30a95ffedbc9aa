// The experiment of van Hezewijk, Dellaert and van Jaarsveld (arXiv 2312.11273), section 4.2.

export const MEANS = [0.2, 0.5];
export const ALPHAS = [0.05, 0.1, 0.15];
export const LEAD_TIMES = [1, 5, 10, 20];
export const TARGETS = [0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98];
/** The paper shows costs at this target, which is p = 9, and efficiency curves at this alpha. */
export const SHOWN_TARGET = 0.9;
export const SHOWN_ALPHA = 0.1;

/** The paper's table gives 4.0 for the first sd, and calls it a coefficient of variation. It could be either. */
export const READINGS = ['cv', 'sd'] as const;
export type Reading = (typeof READINGS)[number];

/** The settings that differ only in their target, and so can meet the same demand in one roll-out. */
export interface Group {
  mean: number;
  sd: number;
  alpha: number;
  leadTime: number;
}

export function groups(reading: Reading): Group[] {
  return MEANS.flatMap((mean) =>
    ALPHAS.flatMap((alpha) =>
      LEAD_TIMES.map((leadTime) => ({ mean, sd: reading === 'cv' ? 4 * mean : 4, alpha, leadTime })),
    ),
  );
}
