import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { digest } from '../../benchmark/sweep/jobs.js';

/** A relative path in an import, a require or a `new URL`. One in a comment is taken too, which does no harm. */
const IMPORT =
  /\b(?:from|import|require|new URL(?=\(['"`][^'"`]*\.json['"`]))\s*\(?\s*['"`](\.\.?(?:\/[^'"`\n]*)?)['"`]/g;
const ENDINGS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.json'];

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that an import can mean, to Node or to tsx. */
const meanings = (path: string): string[] =>
  [path, path.replace(/js$/, 'ts'), ...ENDINGS.flatMap((ending) => [path + ending, `${path}/index${ending}`])]
    .filter(isFile)
    .map((file) => realpathSync(file));

/** Of the content of some files and of all that they import by a relative path, wherever they lie. */
export function codeDigest(roots: readonly string[]): string {
  const files = new Set(roots.flatMap(meanings));
  const digests: string[] = [];
  // A Set's loop also reaches what is added on the way.
  for (const file of files) {
    const content = readFileSync(file);
    digests.push(digest(content));
    if (!/\.[cm]?[jt]s$/i.test(file)) continue;
    for (const [, path] of content.toString().matchAll(IMPORT))
      for (const found of meanings(resolve(dirname(file), path))) files.add(found);
  }
  return digest(digests.join());
}
