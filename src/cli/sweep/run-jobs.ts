// Jobs run in processes of their own, so that one that crashes or runs out of memory takes no other with it.
import { fork } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { hasResult, jobFolder } from '../../benchmark/sweep/job-result.js';
import { type Job, labelOf } from '../../benchmark/sweep/jobs.js';
import { FolderInUseError, whileLocked } from '../../files/folder-lock.js';
import { textTable } from '../../report/text-table.js';

const ENTRY = fileURLToPath(new URL(`./job-process${extname(import.meta.url)}`, import.meta.url));

/** Gives the cause if the job failed. */
async function runApart(job: Job, folder: string): Promise<string | undefined> {
  if (hasResult(folder)) return undefined;
  const log = openSync(join(folder, 'log.txt'), 'w');
  const child = fork(ENTRY, [String(process.pid)], { stdio: ['ignore', log, log, 'ipc'] });
  closeSync(log);
  let cause: string | undefined;
  child.on('message', (message) => {
    cause = String(message).replaceAll('`', '');
  });
  return new Promise((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('close', (code, signal) =>
      resolve(hasResult(folder) ? undefined : (cause ?? `It ended with ${signal ?? `exit code ${code}`}.`)),
    );
    child.send({ job, folder });
  });
}

/** A job that another shard or sweep has in hand is waited for, and taken over if that one does not finish it. */
async function runWhenFree(job: Job, folder: string): Promise<string | undefined> {
  for (let waited = false; ; waited = true) {
    try {
      return await whileLocked(folder, 'job', () => runApart(job, folder));
    } catch (error) {
      if (!(error instanceof FolderInUseError)) return (error as Error).message;
      if (!waited) console.error(textTable([[`${labelOf(job)}: waiting for another sweep that is running it`]]));
      await sleep(1000);
    }
  }
}

/** Says on standard error how each job ended, and gives the number that failed. */
export async function runJobs(jobs: readonly Job[], out: string, workers: number): Promise<number> {
  const queue = jobs.values();
  let ended = 0;
  let failed = 0;
  async function work(): Promise<void> {
    for (const job of queue) {
      const started = Date.now();
      const folder = jobFolder(out, job);
      const cause = await runWhenFree(job, folder);
      if (cause !== undefined) failed++;
      const how =
        cause === undefined
          ? `done in ${Math.round((Date.now() - started) / 1000)} s`
          : `FAILED. ${cause} See ${join(folder, 'log.txt')}`;
      console.error(textTable([[`[${++ended}/${jobs.length}] ${labelOf(job)}: ${how}`]]));
    }
  }
  await Promise.all(Array.from({ length: workers }, work));
  return failed;
}
