// The tests in this folder hold what release 0.1.0 (commit 3a0844e) promised, through its public surface only.
// Their expected values were written by that release itself. To add one, build it and run the test with
// INVENTORY_GYM_RECORD set to its folder. Never record from later code.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { CLI as CURRENT_CLI } from '../cli/run-cli.js';

const release = process.env.INVENTORY_GYM_RECORD;
const built = (name) => import(pathToFileURL(join(release, 'dist', name)).href);

export const isRecording = release !== undefined;
export const gym = await (isRecording ? built('index.js') : import('../../src/index.js'));
export const loadTrain = () => (isRecording ? built('train.js') : import('../../src/train.js'));
export const CLI = isRecording ? [join(release, 'dist/cli/main.js')] : CURRENT_CLI;
export const fixture = (path) => fileURLToPath(new URL(`../fixtures/release/${path}`, import.meta.url));

const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? Array.from(part) : part)));

/** What the release gave under `name`. `make` is called only while recording. */
export function recorded(file, name, make) {
  const path = fixture(`${file}.json`);
  const all = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
  if (isRecording) {
    all[name] = plain(make());
    const lines = Object.entries(all).map((entry) => entry.map((part) => JSON.stringify(part)).join(': '));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `{\n${lines.join(',\n')}\n}\n`);
  }
  if (!(name in all)) throw new Error(`${path} has nothing under "${name}".`);
  return all[name];
}

/** Each way in which `now` lacks or changes something of `then`. New fields are allowed, and a sum in another order. */
export function changes(now, then, path = '') {
  const changed = [`${path} was ${JSON.stringify(then)?.slice(0, 99)}, and is ${JSON.stringify(now)?.slice(0, 99)}`];
  if (typeof then === 'number' && typeof now === 'number') {
    // A format's version may rise, as long as the earlier ones are still read.
    if (path.endsWith('.version')) return now >= then ? [] : changed;
    return Math.abs(now - then) <= 1e-9 * Math.max(1e-3, Math.abs(then)) ? [] : changed;
  }
  if (typeof then !== 'object' || then === null) return now === then ? [] : changed;
  if (typeof now !== 'object' || now === null || Array.isArray(now) !== Array.isArray(then)) return changed;
  if (Array.isArray(then) && now.length !== then.length) return changed;
  return Object.keys(then).flatMap((key) => changes(now[key], then[key], `${path}.${key}`));
}

export function expectAsReleased(file, name, value) {
  const then = recorded(file, name, () => value);
  expect(changes(plain(value), then).slice(0, 10)).toEqual([]);
}

/** The fields of a document and their types, for results whose values may be corrected. A list has its first entry. */
export function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== 'object' || value === null) return typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shapeOf(part)]));
}
