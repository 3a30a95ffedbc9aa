import { fstatSync, writeFileSync } from 'node:fs';
import { fileError } from '../files/file-error.js';

let broken = false;

/** Node takes a short write to a file for a whole one, so a disk that fills up would cut the output without a word. */
function writeWhole(chunk: Uint8Array, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(1, chunk);
  } catch (error) {
    done(error as Error);
    return;
  }
  done();
}

/** Whatever becomes of the standard streams, a command goes on to write its files and keeps a failure's exit code. */
export function guardStandardStreams(): void {
  if (fstatSync(1).isFile()) process.stdout._write = writeWhole;
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (broken) return;
    broken = true;
    // A reader such as `head` may stop early, which is no failure.
    if (error.code === 'EPIPE' || error.code === 'ECONNRESET') return;
    console.error(`error: ${(fileError(error, 'write', 'standard output') as Error).message}`);
    process.exitCode ||= 2;
  });
}

/** Waits until the text is taken. False once nothing more can be written. */
export const print = (text: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
