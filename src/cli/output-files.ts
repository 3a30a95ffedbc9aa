// The files that a command's flags name: checked before the work, and written after it.
import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { assertDistinct, type NamedFile } from '../files/distinct-files.js';
import { isCodeFile } from '../files/import-file.js';
import { assertWritable, writeAtomically } from '../files/write-file.js';

const OUTPUT_FLAGS = ['report', 'csv', 'episodeCosts', 'traces'] as const;
const INPUT_FLAGS = ['config', 'population', 'inStock', 'stock'] as const;

export interface FileFlags
  extends Partial<Record<(typeof OUTPUT_FLAGS)[number] | (typeof INPUT_FLAGS)[number], string>> {
  problem?: string;
  policies?: string[];
  force?: boolean;
}

/** What a command reads and writes besides the files of the flags above. It checks itself that these are writable. */
export interface OwnFiles {
  inputs?: NamedFile[];
  outputs?: NamedFile[];
}

/** Call before any long work, so that a bad path costs nothing. */
export function checkFiles(flags: FileFlags, { inputs = [], outputs = [] }: OwnFiles = {}): void {
  const named = (names: readonly Exclude<keyof FileFlags, 'problem' | 'policies' | 'force'>[]): NamedFile[] =>
    names.flatMap((name) => (flags[name] === undefined ? [] : [[`\`${name}\``, flags[name]] as const]));
  const policies = (flags.policies ?? [])
    .flatMap((spec) => [spec, join(spec, 'agent.json')])
    .filter((path) => existsSync(path))
    .map((path): NamedFile => ['`policies`', path]);
  const problem: NamedFile[] = flags.problem && isCodeFile(flags.problem) ? [['`problem`', flags.problem]] : [];
  const asked = named(OUTPUT_FLAGS);
  for (const [, path] of asked) assertWritable(path, true);
  assertDistinct([...outputs, ...asked], [...inputs, ...named(INPUT_FLAGS), ...problem, ...policies]);
  // Last, since its advice to use force would be wrong for a clash.
  for (const [, path] of asked) assertWritable(path, flags.force ?? false);
}

/** A file that has appeared during the work is somebody's result too, so without `force` this one goes beside it. */
export function writeOutput(path: string, content: string | Iterable<string>, { force }: FileFlags): void {
  const { ext } = parse(path);
  let free = path;
  for (let copy = 2; !force && existsSync(free); copy++)
    free = `${path.slice(0, path.length - ext.length)}-${copy}${ext}`;
  writeAtomically(free, content);
  console.error(`Wrote ${free}${free === path ? '' : `, since something else has written ${path} meanwhile`}`);
}
