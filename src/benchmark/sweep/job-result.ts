// What a finished job leaves in its folder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Role } from '../../env/policy.js';
import { InputError } from '../../errors.js';
import { assertFormat } from '../../files/format.js';
import { inFile, readJson } from '../../files/read-json.js';
import { writeAtomically } from '../../files/write-file.js';
import { validate } from '../../validate.js';
import type { AnyPolicyResult } from '../result.js';
import type { Job } from './jobs.js';

const FORMAT = { format: 'inventory-gym sweep result', version: 2 };

export interface JobResult
  extends Pick<AnyPolicyResult, 'role' | 'rule' | 'costParts' | 'fillRate' | 'inStockRate' | 'onHand'> {
  /** Each test episode's cost per period. With these, any two jobs of a setting can be paired. */
  costs: Float64Array;
  /** Each one's total, warm-up included, where episodes terminate. Version 1 has none. */
  totals?: Float64Array;
}

const fileSchema = z.object({
  version: z.number(),
  job: z.object({ episodes: z.number(), work: z.object({ policy: z.string().optional() }).optional() }),
  role: z.enum(['optimum', 'bound', 'baseline']).optional(),
  rule: z.string().optional(),
  costParts: z.record(z.string(), z.object({ mean: z.number(), se: z.number() })).optional(),
  fillRate: z.number().optional(),
  inStockRate: z.number().optional(),
  onHand: z.number().optional(),
  costs: z.string(),
  totals: z.string().optional(),
});

/** Version 1 records no role. Only these policies had one, and a file was always recorded by its path. */
const FIRST_ROLES: [RegExp, Role][] = [
  [/^optimal(:|$)/i, 'optimum'],
  [/^lower-bound$/i, 'bound'],
  [/^s2$/i, 'baseline'],
];

function encoded(values: Float64Array): string {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [index, value] of values.entries()) bytes.writeDoubleLE(value, 8 * index);
  return bytes.toString('base64');
}

function decoded(text: string, length: number): Float64Array {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.length !== 8 * length) throw new InputError('The costs are damaged. Delete the file and run again.');
  return Float64Array.from({ length }, (_, at) => bytes.readDoubleLE(8 * at));
}

export const jobFolder = (out: string, { id }: Pick<Job, 'id'>): string => join(out, 'jobs', id);
const resultPath = (folder: string): string => join(folder, 'result.json');
export const hasResult = (folder: string): boolean => existsSync(resultPath(folder));

export function writeResult(folder: string, job: Job, { costs, totals, ...measures }: JobResult): void {
  const content = { ...FORMAT, job, ...measures, costs: encoded(costs), totals: totals && encoded(totals) };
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
    const { version, job, costs, totals, ...measures } = validate(fileSchema, content, 'the result');
    return {
      ...measures,
      ...(version === 1 && { role: FIRST_ROLES.find(([form]) => form.test(job.work?.policy ?? ''))?.[1] }),
      costs: decoded(costs, job.episodes),
      ...(totals !== undefined && { totals: decoded(totals, job.episodes) }),
    };
  });
}
