// Virtual environments for the scripts that need Python.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
const WINDOWS = process.platform === 'win32';

/** Runs a program on this terminal, and ends the script if it fails. `output` 2 sends what it prints to standard error. */
export function run(program: string, args: readonly string[], { cwd = ROOT, output = 1 } = {}): void {
  const { status, error } = spawnSync(program, args, { cwd, stdio: ['ignore', output, 2] });
  if (status === 0) return;
  console.error(`error: ${[program, ...args].join(' ')} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(status || 1);
}

/** The Python of the virtual environment in `folder`, which is made if it is not there. PYTHON names the one to make it with. */
export function virtualPython(folder: string): string {
  const python = join(folder, WINDOWS ? 'Scripts/python.exe' : 'bin/python');
  if (spawnSync(python, ['-m', 'pip', '--version']).status === 0) return python;
  const clear = existsSync(join(folder, 'pyvenv.cfg')) ? ['--clear'] : [];
  run(process.env.PYTHON ?? (WINDOWS ? 'python' : 'python3'), ['-m', 'venv', ...clear, folder]);
  return python;
}

export const pipArguments = (args: readonly string[]): string[] => [
  ...['-m', 'pip', 'install', '--quiet', '--no-compile', '--disable-pip-version-check'],
  ...args,
];

export const pipInstall = (python: string, args: readonly string[]): void =>
  run(python, pipArguments(args), { output: 2 });

/** Builds dist/, unless INVENTORY_GYM_SERVER points the client at a build elsewhere. */
export function buildServer(): void {
  if (process.env.INVENTORY_GYM_SERVER) return;
  run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.build.json'], { output: 2 });
}
