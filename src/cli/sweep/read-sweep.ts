import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Code, digest, type Job, jobsOf, type PolicySource } from '../../benchmark/sweep/jobs.js';
import { resolveSweep, type Sweep } from '../../benchmark/sweep/spec.js';
import { inFile, readJson } from '../../files/read-json.js';
import { builtInPolicy, policiesFromSpecs } from '../policy-specs.js';
import { codeDigest, isFile } from './code-digest.js';

/** What each kind of job runs of this package. */
const TRAINING = ['../../train.js', '../../benchmark/evaluate.js'];
const PLAYING = ['../policy-specs.js', '../../benchmark/evaluate.js'];

const codeOf = (roots: string[]): Code => ({ roots, digest: codeDigest(roots) });
const own = (paths: readonly string[]): string[] => paths.map((path) => fileURLToPath(new URL(path, import.meta.url)));

/** A file is looked for beside the spec, and one given by a bare name then in the current folder. */
function locate(spec: string, folder: string, playing: Code): PolicySource {
  if (builtInPolicy(spec)) return { spec, code: playing };
  const isBare = !/[\\/]/.test(spec);
  const path = [resolve(folder, spec), ...(isBare ? [resolve(spec)] : [])].find((place) => existsSync(place));
  if (path === undefined) return { spec: isBare ? spec : resolve(folder, spec), code: playing };
  const file = isFile(path) ? path : join(path, 'agent.json');
  return {
    spec: file,
    content: isFile(file) ? digest(readFileSync(file)) : undefined,
    code: codeOf([file, ...playing.roots]),
  };
}

/** Reads a spec and loads its policies, so that a mistake shows before any job starts. `files` are the policies'. */
export async function readSweep(path: string): Promise<{ sweep: Sweep; jobs: Job[]; files: string[] }> {
  const content = readJson(path, 'sweep spec');
  const sweep = inFile(path, () => resolveSweep(content));
  const playing = codeOf(own(PLAYING));
  const sources = sweep.policies.map((spec) => locate(spec, dirname(path), playing));
  await policiesFromSpecs(sources.map(({ spec }) => spec));
  const files = sources.flatMap(({ spec, content }) => (content ? [spec] : []));
  return { sweep, jobs: jobsOf(sweep, sources, codeOf(own(TRAINING))), files };
}
