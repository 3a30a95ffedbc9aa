// A worker thread of a crew. Nothing that it imports loads TensorFlow.js.
import { workerData } from 'piscina';
import type { DemandSource } from '../../dgp/sources.js';
import type { ScaleOptions } from '../../env/encoding.js';
import type { Setting } from '../../env/setting.js';
import { importFile } from '../../files/import-file.js';
import { isProblem, PROBLEMS, pickerFor } from '../../problems/problem-of.js';
import { labelEpisodes } from '../dcl/episodes.js';
import { playPairs } from '../es/pairs.js';
import { type Batch, type Briefing, CREW_THREAD, type Piece, takePieces } from './crew-work.js';
import { ProblemSetup } from './problem-setup.js';

const JOBS = [playPairs, labelEpisodes];

async function prepare({ job, plan, file }: Briefing): Promise<Piece<never, unknown>> {
  // A script that trains, given as its own `module`, would start that training again here.
  Reflect.set(globalThis, CREW_THREAD, true);
  const exported = file ? await importFile(file, 'module') : {};
  const name = (plan.config as Setting).problem ?? 'inventory';
  const problem = [...Object.values(exported).filter(isProblem), ...PROBLEMS].find((known) => known.name === name);
  if (!problem) throw new Error(`${file} does not export the problem ${name}`);
  if (plan.hasSource && !exported.source) throw new Error(`${file} has no export named source`);
  const source = plan.hasSource ? (exported.source as DemandSource) : undefined;
  const picker = pickerFor(problem.resolve(plan.config), plan);
  const setup = new ProblemSetup(picker, plan.options as unknown as ScaleOptions, source);
  return (JOBS.find((known) => known.name === job) as (typeof JOBS)[number]).prepare(setup, plan);
}

let piece: Piece<never, unknown> | undefined;

export default async function work(batch: Batch<never>): Promise<[number, unknown][]> {
  piece ??= await prepare(workerData);
  return takePieces(piece, batch);
}
