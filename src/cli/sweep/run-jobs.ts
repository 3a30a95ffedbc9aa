// Jobs run in processes of their own, so that one that crashes or runs out of memory takes no other with it.
import { fork } from 'node:child_process';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasResult, jobFolder } from '../../benchmark/sweep/job-result.js';
import { type Job, labelOf } from '../../benchmark/sweep/jobs.js';
import { textTable } from '../../report/text-table.js';

const ENTRY = fileURLToPath(new URL(`./job-process${extname(import.meta.url)}`, import.meta.url));

/** Gives the cause if the job failed. */
async function runApart(job: Job, folder: string): Promise<string | undefined> {
  mkdirSync(folder, { recursive: true });
  const log = openSync(join(folder, 'log.txt'), 'w');
  const child = fork(ENTRY, { stdio: ['ignore', log, log, 'ipc'] });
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

/** Says on standard error how each job ended, and gives the number that failed. */
export async function runJobs(jobs: readonly Job[], out: string, workers: number): Promise<number> {
  const queue = jobs.values();
  let ended = 0;
  let failed = 0;
  async function work(): Promise<void> {
    for (const job of queue) {
      const started = Date.now();
      const folder = jobFolder(out, job);
      const cause = await runApart(job, folder).catch((error: Error) => error.message);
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
