import { type Command, CommanderError } from 'commander';
import { InputError } from '../errors.js';

export const flagFor = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Turns `demand.sd` into --sd and `leadTime` into --lead-time, wherever the command has such a flag. */
export function withFlags(message: string, command?: Command): string {
  const flags = new Set(command?.options.map(({ long }) => long));
  return message.replace(/`([\w.]+)`/g, (_, path: string) => {
    const flag = flagFor(path.split('.').findLast((part) => !/^\d+$/.test(part)) ?? path);
    if (flag === '--sd' && command?.opts().cv !== undefined) return '--cv (sd / mean)';
    return flags.has(flag) ? flag : path;
  });
}

/** An error from a worker thread loses its class and its name, which survives only at the head of its stack. */
function isBadInput(error: unknown): error is Error {
  if (error instanceof InputError) return true;
  if (!(error instanceof Error)) return false;
  return [error.name, error.stack].some((text) => /^(Input|InfeasibleDemand)Error\b/.test(text ?? ''));
}

/** Prints bad input or divergence as one line and gives the exit code. Anything else is thrown with its stack. */
export function reportFailure(error: unknown, command?: Command): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const diverged = error instanceof Error && error.name === 'DivergenceError';
  if (!diverged && !isBadInput(error)) throw error;
  console.error(`error: ${withFlags(error.message, command).replace(/\s*\n\s*/g, ' ')}`);
  return diverged ? 1 : 2;
}
