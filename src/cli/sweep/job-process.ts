// The child process that runs one job. It is sent the job, and answers with nothing or with what went wrong.
import type { Job } from '../../benchmark/sweep/jobs.js';
import { runJob } from '../../benchmark/sweep/run-job.js';
import { problemOf } from '../../problems/problem-of.js';
import { dieWithParent } from '../../serve/parent-watch.js';
import { loadProblem } from '../load-problem.js';
import { policyFromSpec } from '../policy-specs.js';
import { codeDigest } from './code-digest.js';

// Without its parent nobody waits for the result, and a later run would meet it in the same folder.
dieWithParent(Number(process.argv[2]));

process.once('message', async ({ job, folder }: { job: Job; folder: string }) => {
  try {
    const { code, problemFile: file, config } = job;
    if (codeDigest(code.roots) !== code.digest || (file && codeDigest([file.path]) !== file.digest))
      throw new Error('Its code has changed since the sweep began. Run the sweep again.');
    // The job came as JSON, in which a problem is only a name.
    const problem = file ? await loadProblem(file.path) : problemOf(config);
    await runJob({ ...job, config: problem.resolve(config) }, folder, (spec) => policyFromSpec(spec, problem));
    process.exit(0);
  } catch (error) {
    console.error(error);
    process.send?.(error instanceof Error ? error.message : String(error), () => process.exit(1));
  }
});
