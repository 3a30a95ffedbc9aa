import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

const MOST_LINKS = 40;

function linkAt(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** Where a write to `path` lands. Links are followed, also to what does not exist yet. */
export function realPath(path: string, links = 0): string {
  try {
    // Unlike the plain form, it follows a link before a ".." that comes after it, as opening a file does.
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const folder = realPath(dirname(path), links);
  const place = join(folder, basename(path));
  const link = links < MOST_LINKS ? linkAt(place) : undefined;
  return link === undefined ? place : realPath(isAbsolute(link) ? link : `${folder}${sep}${link}`, links + 1);
}
