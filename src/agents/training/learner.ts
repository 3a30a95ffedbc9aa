import type { Weights } from '../learned/weights.js';

export type Diagnostics = Record<string, number>;

/** A learning algorithm, as the training loop drives it. */
export interface Learner {
  /** Steps taken so far. */
  readonly steps: number;
  /** The acting network as it is now. The values are live. */
  readonly weights: Weights;
  /** Takes some steps and learns from them. It should return within a second or so, since signals wait for it. */
  iterate(): Diagnostics | Promise<Diagnostics>;
  /** Everything that later iterations depend on: plain data and typed arrays, which may be live. */
  save(): unknown;
  restore(saved: unknown): void;
  /** Frees its tensors and threads. */
  dispose(): void;
}

/** Adds each of `measures` to its entry in `sums`. */
export function addUp<Name extends string>(sums: Record<NoInfer<Name>, number>, measures: Record<Name, number>): void {
  for (const name in measures) sums[name] += measures[name];
}

/** From `first` to `last` as `progress` goes from 0 to 1. */
export const anneal = (first: number, last: number, progress: number): number =>
  first + (last - first) * Math.min(1, progress);
