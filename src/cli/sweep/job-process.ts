// The child process that runs one job. It is sent the job, and answers with nothing or with what went wrong.
import type { Job } from '../../benchmark/sweep/jobs.js';
import { runJob } from '../../benchmark/sweep/run-job.js';
import { dieWithParent } from '../../serve/parent-watch.js';
import { policyFromSpec } from '../policy-specs.js';
import { codeDigest } from './code-digest.js';

// Without its parent nobody waits for the result, and a later run would meet it in the same folder.
dieWithParent(Number(process.argv[2]));

process.once('message', async ({ job, folder }: { job: Job; folder: string }) => {
  try {
    if (codeDigest(job.code.roots) !== job.code.digest)
      throw new Error('Its code has changed since the sweep began. Run the sweep again.');
    await runJob(job, folder, policyFromSpec);
    process.exit(0);
  } catch (error) {
    console.error(error);
    process.send?.(error instanceof Error ? error.message : String(error), () => process.exit(1));
  }
});
