import { InputError } from '../errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path',
  EISDIR: 'it is a folder. Give a file',
  ENOTDIR: 'part of that path is a file, not a folder. Check the path',
  EEXIST: 'part of that path is a file, not a folder. Check the path',
  EACCES: 'permission is denied. Use another place or change its permissions',
  EPERM: 'permission is denied. Use another place or change its permissions',
  EROFS: 'the disk is read-only. Use another place',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'the file has reached the limit on its size. Use another place',
  ELOOP: 'its links lead in a circle. Check the path',
  ENAMETOOLONG: 'the name is too long. Shorten it',
};

/** An InputError for the failures that a user can mend; any other error as it is. `doing` is e.g. "write". */
export function fileError(error: unknown, doing: string, path: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new InputError(`Cannot ${doing} ${path}: ${cause}.`) : error;
}
