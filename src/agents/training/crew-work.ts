// What the threads of a crew tell each other.
import type { ProblemSetup } from './problem-setup.js';
import type { RunPlan } from './run-folder.js';

/** Marks a crew's thread on `globalThis`, where every copy of the package finds it. */
export const CREW_THREAD = Symbol.for('inventory-gym crew thread');

/** Its output may depend on nothing but its arguments, and must be plain data. */
export type Piece<Input, Output> = (input: Input, number: number) => Output;

/** A kind of work. crew-thread.ts lists them all. */
export interface Job<Input, Output> {
  name: string;
  prepare(setup: ProblemSetup, plan: RunPlan): Piece<Input, Output>;
}

/** What a thread starts with. */
export interface Briefing {
  job: string;
  plan: RunPlan;
  /** It exports the problem, the source or both, where those are the user's code. */
  file?: string;
}

export interface Batch<Input> {
  input: Input;
  first: number;
  count: number;
  /** How many pieces have been claimed. All threads share it, so a slow one just claims fewer. */
  taken: Int32Array;
}

/** Does pieces until none is left, and returns each one's place in the batch and its output. */
export function takePieces<Input, Output>(
  piece: Piece<Input, Output>,
  { input, first, count, taken }: Batch<Input>,
): [number, Output][] {
  const done: [number, Output][] = [];
  for (let at = Atomics.add(taken, 0, 1); at < count; at = Atomics.add(taken, 0, 1))
    done.push([at, piece(input, first + at)]);
  return done;
}
