// A sweep that an earlier release ran. Its jobs have other names, so they are known by what their results record.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../errors.js';
import { resolveSetting } from '../../problems/problem-of.js';
import { hasResult, jobFolder, readJob } from './job-result.js';
import { digestOf, type Job, RELEASE } from './jobs.js';

/** Where a policy's file lies is left out, since a sweep may have been moved. */
function description({ config, problemFile, episodes, testSeed, work }: Job): string {
  const what = 'policy' in work ? basename(work.policy) : work;
  return digestOf([problemFile ? [problemFile.digest, config] : resolveSetting(config), episodes, testSeed, what]);
}

/** Whether the policy's file is still the one that was played. 0.1.0 recorded that only in the job's name. */
function hasSameFile(stored: Job, { content }: Job): boolean {
  if (content === undefined || stored.release !== undefined) return stored.content === content;
  return stored.id === `policy-${digestOf(['0.1.0', 1, stored.config, stored.episodes, stored.testSeed, content])}`;
}

/** For each of `jobs`, the id of a finished job of an earlier release that had the same task, if there is one. */
export function earlierIds(out: string, jobs: readonly Job[]): (string | undefined)[] {
  const earlier = new Map<string, Job[]>();
  const all = join(out, 'jobs');
  for (const id of existsSync(all) ? readdirSync(all) : []) {
    const folder = jobFolder(out, { id });
    try {
      const stored = hasResult(folder) ? { ...readJob(folder), id } : undefined;
      if (!stored || stored.release === RELEASE) continue;
      const key = description(stored);
      earlier.set(key, [...(earlier.get(key) ?? []), stored]);
    } catch (error) {
      // A damaged result of some other job is not this sweep's concern.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return jobs.map((job) => earlier.get(description(job))?.find((stored) => hasSameFile(stored, job))?.id);
}
