import { Worker } from 'node:worker_threads';

// Elsewhere an orphan gets a new parent. On Windows it keeps the old id, and the signal 0 fails.
const WATCH = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => {
    try {
      if (process.ppid === parent && process.kill(parent, 0)) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }, 50);
`;

let watcher: Worker | undefined;

/** A server that is waiting sees its input end when the client dies. One that is computing needs this thread. */
export function dieWithParent(parent: number): void {
  watcher ??= new Worker(WATCH, { eval: true, workerData: parent, execArgv: [] });
  watcher.unref();
}
