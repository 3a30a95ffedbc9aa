import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { quote } from '../../report/shell-command.js';

export interface Submission {
  spec: string;
  out: string;
  shards: number;
  /** Cores for each shard. */
  workers: number;
  /** More arguments for sbatch. */
  extra: readonly string[];
}

/** Submits the shards as one job array, and gives its id. The nodes must see the same paths as this machine. */
export function submitToSlurm({ spec, out, shards, workers, extra }: Submission): string {
  const logs = resolve(join(out, 'slurm'));
  mkdirSync(logs, { recursive: true });
  const program = [process.execPath, ...process.execArgv, process.argv[1]];
  const words = [...program, 'sweep', resolve(spec), '--out', resolve(out), '--workers', String(workers)];
  // A policy's bare name must mean the same file there as here.
  const input = `#!/bin/sh\ncd ${quote(process.cwd())}\nexec ${words.map(quote).join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${shards}"\n`;
  const options = ['--parsable', '--job-name=inventory-gym', `--array=1-${shards}`, `--cpus-per-task=${workers}`];
  const { error, status, stdout, stderr } = spawnSync('sbatch', [...options, `--chdir=${logs}`, ...extra], {
    input,
    encoding: 'utf8',
  });
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
    throw new InputError('`slurm` needs sbatch, which is not on the PATH. Run this on a login node, or use `shard`.');
  }
  if (status !== 0) throw new InputError(`Slurm refused the job array: ${stderr?.trim() || error?.message}`);
  return stdout.trim().split(';')[0];
}
