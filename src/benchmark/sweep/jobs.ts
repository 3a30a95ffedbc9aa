// A sweep as independent jobs, each named by all that decides its result.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { LearnerName } from '../../agents/training/run-plan.js';
import type { Setting } from '../../env/setting.js';
import { planOf, type Sweep } from './spec.js';

/** The code that a job runs, the package's own included: where it starts, and a digest of all that it imports. */
export interface Code {
  roots: string[];
  digest: string;
}

/** A policy as the caller has found it. */
export interface PolicySource {
  spec: string;
  /** For a file, a digest of its content. */
  content?: string;
  code: Code;
}

/** Where a user's problem is defined, and a digest of that file with all that it imports. */
export interface ProblemFile {
  path: string;
  digest: string;
}

/** What the caller has found on disk. */
export interface Sources {
  learnerCode: Code;
  /** Undefined where the policy does not apply. */
  policy(spec: string, setting: Setting): PolicySource | undefined;
  problemFile(setting: Setting): ProblemFile | undefined;
}

export interface Job extends Omit<PolicySource, 'spec'> {
  /** Its folder under jobs/. Names play no part in it, so renaming loses no work. */
  id: string;
  /** The package's version. Results of 0.1.0 have neither this nor `code` and `content`. */
  release?: string;
  setting: string;
  name: string;
  config: Setting;
  problemFile?: ProblemFile;
  episodes: number;
  testSeed: number;
  work: { policy: string } | { learner: LearnerName; seed: number; options: Record<string, unknown> };
}

export const { version: RELEASE } = createRequire(import.meta.url)('../../../package.json') as Record<string, string>;

const sortedKeys = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)))
    : value;

export const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 20);

export const digestOf = (data: unknown): string => digest(JSON.stringify(data, sortedKeys));

/** Training comes first, since it takes longest. */
export function jobsOf(sweep: Sweep, sources: Sources): Job[] {
  const { episodes, testSeed } = sweep;
  const training: Job[] = [];
  const playing: Job[] = [];
  for (const setting of sweep.settings) {
    const { config } = setting;
    const problemFile = sources.problemFile(config);
    const shared = { release: RELEASE, setting: setting.name, config, problemFile, episodes, testSeed };
    const idOf = (kind: string, code: Code, work: unknown): string =>
      `${kind}-${digestOf([RELEASE, code.digest, problemFile?.digest, config, episodes, testSeed, work])}`;
    for (const entry of sweep.learners) {
      const { name, learner, options } = entry;
      const code = sources.learnerCode;
      for (const seed of sweep.seeds) {
        const id = idOf(learner, code, [planOf(setting, entry, seed), options.backend === 'native']);
        training.push({ ...shared, id, name, code, work: { learner, seed, options } });
      }
    }
    for (const name of setting.policies) {
      const source = sources.policy(name, config);
      if (!source) continue;
      const { spec, content, code } = source;
      playing.push({
        ...shared,
        id: idOf('policy', code, content ?? spec),
        name,
        content,
        code,
        work: { policy: spec },
      });
    }
  }
  return [...training, ...playing];
}

export const labelOf = ({ name, setting, work }: Job): string =>
  `${name}${'seed' in work ? `, seed ${work.seed},` : ''} on ${setting}`;

/** Shard `index` of `count`, from 1. Entries that differ in name alone are one job. */
export function shardOf(jobs: readonly Job[], index = 1, count = 1): Job[] {
  const distinct = new Map(jobs.map((job) => [job.id, job]));
  return [...distinct.values()].filter((_, position) => position % count === index - 1);
}
