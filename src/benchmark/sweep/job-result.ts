// What a finished job leaves in its folder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { assertFormat } from '../../files/format.js';
import { inFile, readJson } from '../../files/read-json.js';
import { writeAtomically } from '../../files/write-file.js';
import { validate } from '../../validate.js';
import type { Job } from './jobs.js';

const FORMAT = { format: 'inventory-gym sweep result', version: 1 };

export interface JobResult {
  /** Each test episode's cost per period. With these, any two jobs of a setting can be paired. */
  costs: Float64Array;
  fillRate: number;
  inStockRate: number;
  onHand: number;
}

const fileSchema = z.object({
  job: z.object({ episodes: z.number() }),
  fillRate: z.number(),
  inStockRate: z.number(),
  onHand: z.number(),
  costs: z.string(),
});

export const jobFolder = (out: string, { id }: Pick<Job, 'id'>): string => join(out, 'jobs', id);
const resultPath = (folder: string): string => join(folder, 'result.json');
export const hasResult = (folder: string): boolean => existsSync(resultPath(folder));

export function writeResult(folder: string, job: Job, { costs, ...measures }: JobResult): void {
  const bytes = Buffer.alloc(8 * costs.length);
  for (const [index, cost] of costs.entries()) bytes.writeDoubleLE(cost, 8 * index);
  const content = { ...FORMAT, job, ...measures, costs: bytes.toString('base64') };
  writeAtomically(resultPath(folder), `${JSON.stringify(content, null, 2)}\n`);
}

function contentOf(path: string): unknown {
  const content = readJson(path, 'result');
  assertFormat(content, FORMAT, path);
  return content;
}

const jobSchema = z.object({ job: z.looseObject({ work: z.looseObject({ policy: z.string().optional() }) }) });

/** The job as its result records it. */
export const readJob = (folder: string): Job =>
  validate(jobSchema, contentOf(resultPath(folder)), 'the result').job as unknown as Job;

export function readResult(folder: string): JobResult {
  const path = resultPath(folder);
  const content = contentOf(path);
  return inFile(path, () => {
    const { job, costs, ...measures } = validate(fileSchema, content, 'the result');
    const bytes = Buffer.from(costs, 'base64');
    if (bytes.length !== 8 * job.episodes)
      throw new InputError('The costs are damaged. Delete the file and run again.');
    return { ...measures, costs: Float64Array.from({ length: job.episodes }, (_, at) => bytes.readDoubleLE(8 * at)) };
  });
}
