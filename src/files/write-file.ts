import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { fileError } from './file-error.js';
import { isRunning, ownerOf, ownName } from './owner.js';
import { realPath } from './real-path.js';

function entryAt(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** Call before long work, so that a result is never lost to a path that cannot be written. */
export function assertWritable(path: string, force: boolean): void {
  const found = entryAt(path);
  if (path === '' || /[\\/]$/.test(path) || found?.isFile() === false) {
    throw new InputError(`Cannot write ${path || '""'}: it is not a plain file. Give a file's name.`);
  }
  if (found && !force) {
    throw new InputError(`${path} already exists. Choose another name, or set \`force\` to replace it.`);
  }
  let folder = dirname(realPath(path));
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    accessSync(`${folder}/.`, constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

function copyPermissions(file: number, { uid, gid, mode }: Stats): void {
  // Only root can give a file away, and some disks have neither owners nor modes.
  for (const change of [
    () => fchownSync(file, -1, gid),
    () => fchownSync(file, uid, -1),
    () => fchmodSync(file, mode),
  ]) {
    try {
      change();
    } catch {}
  }
}

/** Until its folder is synced, a power cut can undo a rename. */
function syncFolder(path: string): void {
  let folder: number | undefined;
  try {
    folder = openSync(path, 'r');
    fsyncSync(folder);
  } catch (error) {
    // Windows and some network disks cannot sync a folder.
    if ((error as NodeJS.ErrnoException).code === 'EIO') throw error;
  } finally {
    if (folder !== undefined) closeSync(folder);
  }
}

/**
 * Writes under a temporary name and then renames, so that the file is whole or as it was, whenever the process dies.
 * It gets the permissions of the file that it replaces.
 */
export function writeAtomically(path: string, content: string | Iterable<string | Uint8Array>): void {
  // Renaming onto a link would replace the link, and leave the file that it names as it was.
  const target = realPath(path);
  const folder = dirname(target);
  const temporary = join(folder, ownName('tmp'));
  const old = entryAt(target);
  let opened = false;
  try {
    mkdirSync(folder, { recursive: true });
    const file = openSync(temporary, 'wx', old ? 0o600 : 0o666);
    opened = true;
    try {
      if (old) copyPermissions(file, old);
      for (const piece of typeof content === 'string' ? [content] : content) writeFileSync(file, piece);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, target);
    syncFolder(folder);
  } catch (error) {
    if (opened) rmSync(temporary, { force: true });
    throw fileError(error, 'write', path);
  }
}

/** Removes what a kill during `writeAtomically` has left, and nothing whose writer may still be at work. */
export function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder)) {
    const owner = ownerOf(name, 'tmp');
    if (owner && isRunning(owner) === false) rmSync(join(folder, name), { force: true });
  }
}
