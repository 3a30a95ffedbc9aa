import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Node's arguments for the command. `npm test` builds it first; a bare `vitest` runs the source. */
export const CLI = process.env.npm_lifecycle_event?.startsWith('test')
  ? [fromRoot('dist/cli/main.js')]
  : ['--import', new URL('../../node_modules/tsx/dist/loader.mjs', import.meta.url).href, fromRoot('src/cli/main.ts')];

/** Arguments come as a list, or as one string that is split at spaces. */
export function runCli(args, cwd = undefined) {
  const list = typeof args === 'string' ? args.split(' ') : args;
  const { status, stdout, stderr } = spawnSync(process.execPath, [...CLI, ...list], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  return { status, stdout, stderr };
}

/** An empty folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'inventory-gym-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
