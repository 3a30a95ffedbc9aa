import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { solverFor } from '../../agents/optimal.js';
import {
  type Code,
  digest,
  type Job,
  jobsOf,
  type PolicySource,
  type ProblemFile,
} from '../../benchmark/sweep/jobs.js';
import { problemsNamed, resolveSweep, type Sweep } from '../../benchmark/sweep/spec.js';
import type { Problem } from '../../env/problem.js';
import { InputError } from '../../errors.js';
import { isCodeFile } from '../../files/import-file.js';
import { inFile, readJson } from '../../files/read-json.js';
import { problemOf } from '../../problems/problem-of.js';
import { loadProblem } from '../load-problem.js';
import { asksForOptimum } from '../optimal-spec.js';
import { builtInPolicy, policyFromSpec } from '../policy-specs.js';
import { codeDigest, isFile } from './code-digest.js';

/** What each kind of job runs of this package. */
const TRAINING = ['../../train.js', '../../benchmark/evaluate.js'];
const PLAYING = ['../policy-specs.js', '../../benchmark/evaluate.js'];

const codeOf = (roots: string[]): Code => ({ roots, digest: codeDigest(roots) });
const own = (paths: readonly string[]): string[] => paths.map((path) => fileURLToPath(new URL(path, import.meta.url)));

const isBare = (spec: string): boolean => !/[\\/]/.test(spec);

/** A file is looked for beside the spec, and one given by a bare name then in the current folder. */
const found = (spec: string, folder: string): string | undefined =>
  [resolve(folder, spec), ...(isBare(spec) ? [resolve(spec)] : [])].find((place) => existsSync(place));

function locate(spec: string, folder: string, playing: Code): PolicySource {
  const path = found(spec, folder);
  if (path === undefined) return { spec: isBare(spec) ? spec : resolve(folder, spec), code: playing };
  const file = isFile(path) ? path : join(path, 'agent.json');
  return {
    spec: file,
    content: isFile(file) ? digest(readFileSync(file)) : undefined,
    code: codeOf([file, ...playing.roots]),
  };
}

/** For each problem, where a policy is to be found. It is left out of those that lack it, unless all do. */
async function sourcesOf(
  spec: string,
  problems: readonly Problem[],
  folder: string,
  playing: Code,
): Promise<Map<Problem, PolicySource>> {
  const sources = new Map<Problem, PolicySource>();
  const refusals: InputError[] = [];
  for (const problem of problems) {
    try {
      const source = builtInPolicy(spec, problem) ? { spec, code: playing } : locate(spec, folder, playing);
      await policyFromSpec(source.spec, problem);
      sources.set(problem, source);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
    }
  }
  if (sources.size === 0) throw refusals[0];
  const lacking = problems.filter((problem) => !sources.has(problem)).map(({ name }) => name);
  if (lacking.length > 0) console.error(`note: ${spec} is no policy of ${lacking.join(', ')}, and is left out there.`);
  return sources;
}

/** Reads a spec and loads the files that it names, so that a mistake shows before any job starts. */
export async function readSweep(path: string): Promise<{ sweep: Sweep; jobs: Job[]; files: string[] }> {
  const content = readJson(path, 'sweep spec');
  const folder = dirname(path);
  const named = new Map<string, Problem>();
  const problemFiles = new Map<Problem, ProblemFile>();
  for (const spec of inFile(path, () => problemsNamed(content))) {
    const file = isCodeFile(spec) ? (found(spec, folder) ?? resolve(folder, spec)) : undefined;
    const problem = await loadProblem(file ?? spec);
    named.set(spec, problem);
    if (file) problemFiles.set(problem, { path: file, digest: codeDigest([file]) });
  }
  const sweep = inFile(path, () => resolveSweep(content, named));

  const playing = codeOf(own(PLAYING));
  const policies = new Map<string, Map<Problem, PolicySource>>();
  for (const spec of new Set(sweep.settings.flatMap((setting) => setting.policies))) {
    const problems = sweep.settings
      .filter((each) => each.policies.includes(spec))
      .map(({ config }) => problemOf(config));
    policies.set(spec, await sourcesOf(spec, [...new Set(problems)], folder, playing));
  }
  const jobs = jobsOf(sweep, {
    learnerCode: codeOf(own(TRAINING)),
    problemFile: (setting) => problemFiles.get(problemOf(setting)),
    policy: (spec, setting) =>
      asksForOptimum(spec) && solverFor(setting).whyNot(setting)
        ? undefined
        : policies.get(spec)?.get(problemOf(setting)),
  });
  const files = jobs.flatMap(({ work, content, problemFile }) => [
    ...('policy' in work && content ? [work.policy] : []),
    ...(problemFile ? [problemFile.path] : []),
  ]);
  return { sweep, jobs, files: [...new Set(files)] };
}
