import { Piscina } from 'piscina';
import { workerEntry } from './worker-entry.js';

/** Threads that run the exports of `module`, which is named without its extension. */
export const workerPool = (module: URL, workers: number, workerData?: unknown): Piscina =>
  new Piscina({ ...workerEntry(module), minThreads: workers, maxThreads: workers, workerData });
