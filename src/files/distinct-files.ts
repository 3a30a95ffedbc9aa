import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors.js';
import { realPath } from './real-path.js';

/** `role` is how a message names it, such as "`report`" or "the spec". */
export type NamedFile = readonly [role: string, path: string];

/** Their usual disks take Report.html for report.html. */
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

function inode(stat: () => BigIntStats): string | undefined {
  try {
    const { dev, ino } = stat();
    return ino > 0 ? `${dev}:${ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Equal for all names of one file, whether or not it exists yet. */
const identity = (real: string): string =>
  inode(() => statSync(real, { bigint: true })) ?? (IGNORES_CASE ? real.toLowerCase() : real);

const foldersAbove = (real: string): string[] =>
  dirname(real) === real ? [] : [dirname(real), ...foldersAbove(dirname(real))];

/** No output may be another output, an input or the file that standard output goes to, or lie inside another output. */
export function assertDistinct(outputs: readonly NamedFile[], inputs: readonly NamedFile[]): void {
  const taken = new Map<string | undefined, string>(inputs.map(([role, path]) => [identity(realPath(path)), role]));
  taken.set(
    inode(() => fstatSync(1, { bigint: true })),
    'standard output',
  );
  const written = new Map<string, NamedFile>();
  for (const [role, path] of outputs) {
    const key = identity(realPath(path));
    const other = taken.get(key);
    if (other) throw new InputError(`${other} and ${role} both name ${path}. They must be different files.`);
    taken.set(key, role);
    written.set(key, [role, path]);
  }
  for (const [role, path] of outputs) {
    for (const folder of foldersAbove(realPath(path))) {
      const other = written.get(identity(folder));
      if (other)
        throw new InputError(`${role} names ${path}, inside ${other[1]} of ${other[0]}. Choose another place.`);
    }
  }
}
