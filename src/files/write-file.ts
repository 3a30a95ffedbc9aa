import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { threadId } from 'node:worker_threads';
import { InputError } from '../errors.js';
import { fileError } from './file-error.js';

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
  let folder = dirname(resolve(path));
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    accessSync(`${folder}/.`, constants.W_OK);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** Writes under a temporary name and then renames, so that the file is whole or as it was, whenever the process dies. */
export function writeAtomically(path: string, content: string | Iterable<string | Uint8Array>): void {
  // Renaming onto a link would replace the link, and leave the file that it names as it was.
  const target = existsSync(path) ? realpathSync(path) : path;
  const temporary = `${target}.${process.pid}-${threadId}.tmp`;
  let opened = false;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(temporary, 'w');
    opened = true;
    try {
      for (const piece of typeof content === 'string' ? [content] : content) writeFileSync(file, piece);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (opened) rmSync(temporary, { force: true });
    throw fileError(error, 'write', path);
  }
}
