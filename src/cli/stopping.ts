// Ctrl-C and SIGTERM: the first asks a training to save and stop, and the second ends it. A process that is computing
// cannot hear a signal that it handles, so the command runs in a child, and its idle parent counts the signals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { dieWithParent } from '../serve/parent-watch.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type StopSignal = (typeof STOP_SIGNALS)[number];

const PARENT = 'INVENTORY_GYM_PARENT';
/** npm and timeout pass on a signal that the process has also had itself. */
const ECHO_MS = 50;

export const exitCodeFor = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** In the parent it runs the whole command again as a child, and never returns. */
export async function continueInChild(): Promise<void> {
  const parent = process.env[PARENT];
  if (parent !== undefined) {
    delete process.env[PARENT];
    dieWithParent(Number(parent));
    return;
  }
  let first: { signal: StopSignal; at: number } | undefined;
  let forced = false;
  const stop = (signal: StopSignal): void => {
    if (first) {
      if (performance.now() - first.at > ECHO_MS) forced = child.kill('SIGKILL');
      return;
    }
    first = { signal, at: performance.now() };
    // On Windows the console tells the child itself, and kill() would end it outright.
    if (process.platform !== 'win32') child.kill(signal);
    setTimeout(() => console.error('\nStopping after this iteration. Press Ctrl-C again to stop at once.'), 1000);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  const env = { ...process.env, [PARENT]: String(process.pid) };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { env, stdio: 'inherit' });
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  if (code !== null) process.exit(code);
  if (first && forced) {
    console.error('\nStopped at once. --resume goes on from the last checkpoint.');
    process.exit(exitCodeFor(first.signal));
  }
  // A shell ends a loop only if the command has died of the signal itself.
  for (const name of STOP_SIGNALS) process.off(name, stop);
  process.kill(process.pid, signal);
  process.exit(exitCodeFor(signal));
}

/** While `work` runs, Ctrl-C and SIGTERM abort its signal, with their name as the reason, and do not end the process. */
export async function stoppable<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<[Value, AbortSignal]> {
  const controller = new AbortController();
  const stop = (name: string): void => controller.abort(name);
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return [await work(controller.signal), controller.signal];
  } finally {
    // Ctrl-C comes from the terminal, and then from the parent too.
    if (!controller.signal.aborted) for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}
