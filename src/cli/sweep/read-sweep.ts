import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { digest, type Job, jobsOf, type PolicySource } from '../../benchmark/sweep/jobs.js';
import { resolveSweep, type Sweep } from '../../benchmark/sweep/spec.js';
import { inFile, readJson } from '../../files/read-json.js';
import { builtInPolicy, policiesFromSpecs } from '../policy-specs.js';

/** A file is looked for beside the spec, and known by its content, so that an edit makes a new job. */
function locate(spec: string, folder: string): PolicySource {
  const path = resolve(folder, spec);
  const found = builtInPolicy(spec) ? undefined : statSync(path, { throwIfNoEntry: false });
  if (!found) return { spec: /[\\/]/.test(spec) ? path : spec, identity: spec };
  const file = found.isDirectory() ? join(path, 'agent.json') : path;
  return { spec: file, identity: statSync(file, { throwIfNoEntry: false }) ? digest(readFileSync(file)) : spec };
}

/** Reads a spec and loads its policies, so that a mistake shows before any job starts. */
export async function readSweep(path: string): Promise<{ sweep: Sweep; jobs: Job[] }> {
  const content = readJson(path, 'sweep spec');
  const sweep = inFile(path, () => resolveSweep(content));
  const source = (spec: string): PolicySource => locate(spec, dirname(path));
  await policiesFromSpecs(sweep.policies.map((spec) => source(spec).spec));
  return { sweep, jobs: jobsOf(sweep, source) };
}
