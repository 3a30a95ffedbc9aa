// Turns --problem into a problem.
import { statSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { checkProblem } from '../env/define/check-problem.js';
import type { Problem } from '../env/problem.js';
import { InputError, show } from '../errors.js';
import { importFile, isCodeFile } from '../files/import-file.js';
import { isProblem, PROBLEMS } from '../problems/problem-of.js';
import { suggest } from '../validate.js';

export const builtInProblem = (spec: string): Problem | undefined =>
  PROBLEMS.find(({ name }) => name === spec.toLowerCase());

async function problemInFile(path: string): Promise<Problem> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`Cannot read the problem ${path}: there is no such file. Check the path.`);
  const given = await (await importFile(path, 'problem file')).default;
  if (!isProblem(given)) throw new InputError(`${path} exports no problem. Add: export default defineProblem({ ... })`);
  // A worker loads what has been checked already.
  if (isMainThread) checkProblem(given);
  return given;
}

/** `spec` is the name of a built-in problem, or a .ts or .js file whose default export is a problem. */
export async function loadProblem(spec: string): Promise<Problem> {
  if (isCodeFile(spec)) return problemInFile(spec);
  const builtIn = builtInProblem(spec);
  if (builtIn) return builtIn;
  const names = PROBLEMS.map(({ name }) => name);
  throw new InputError(
    `\`problem\` is ${show(spec)}, which is neither a built-in problem nor a .ts or .js file. ${suggest(spec, names)}`,
  );
}
