import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assertFormat } from '../../src/files/format.js';
import { readJson } from '../../src/files/read-json.js';
import { assertWritable, writeAtomically } from '../../src/files/write-file.js';
import { scratchFolder } from '../cli/run-cli.js';

function fileWith(content) {
  const path = join(scratchFolder(), 'file.json');
  writeFileSync(path, content);
  return path;
}

describe('readJson', () => {
  const text = '{\r\n  "id": "Größe"\r\n}\r\n';

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE with no mark', Buffer.from(text, 'utf16le')],
  ])('reads %s', (_, bytes) => {
    expect(readJson(fileWith(bytes), 'config file')).toEqual({ id: 'Größe' });
  });

  test.each([
    ['', 'is empty or cut off'],
    ['{ "leadTime": 5', 'is empty or cut off'],
    ['{\n"a": 1,\n}\n', 'is not valid JSON (line 3)'],
    ['// mine\n{}', 'is not valid JSON (at a "/"). Remove any comments'],
  ])('refuses %j', (content, message) => {
    const path = fileWith(content);
    expect(() => readJson(path, 'config file')).toThrow(`The config file ${path} ${message}`);
  });

  test('refuses a Windows code page, which would garble names', () => {
    expect(() => readJson(fileWith(Buffer.from(text, 'latin1')), 'config file')).toThrow('save it as UTF-8');
  });

  test('names a missing file, a folder and a file past the limit', () => {
    const path = fileWith('');
    expect(() => readJson(`${path}x`, 'config file')).toThrow('there is no such file');
    expect(() => readJson(scratchFolder(), 'config file')).toThrow('it is a folder');
    truncateSync(path, 501e6);
    expect(() => readJson(path, 'config file')).toThrow('over 500 MB');
  });
});

describe('assertWritable', () => {
  test('lets a file be replaced only by force, and creates nothing', () => {
    const path = fileWith('old');
    expect(() => assertWritable(path, false)).toThrow('already exists');
    assertWritable(path, true);
    const folder = scratchFolder();
    assertWritable(join(folder, 'new/deep/file'), false);
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', []]);
  });

  test('refuses, even by force, what a write would fail on', () => {
    const folder = scratchFolder();
    for (const path of [folder, `${folder}/new/`, ''])
      expect(() => assertWritable(path, true)).toThrow('not a plain file');
    expect(() => assertWritable(join(fileWith(''), 'under/it'), true)).toThrow('part of that path is a file');
    expect(() => assertWritable(join(folder, 'x'.repeat(300)), true)).toThrow('the name is too long');
  });
});

describe('writeAtomically', () => {
  test('makes the folders, joins the pieces and leaves no temporary file', () => {
    const folder = join(scratchFolder(), 'new');
    writeAtomically(join(folder, 'file'), ['ab', Uint8Array.of(99)]);
    expect([readFileSync(join(folder, 'file'), 'utf8'), readdirSync(folder)]).toEqual(['abc', ['file']]);
  });

  test('leaves the old file whole when the content fails halfway', () => {
    const path = fileWith('old');
    function* failing() {
      yield 'new';
      throw new Error('halfway');
    }
    expect(() => writeAtomically(path, failing())).toThrow('halfway');
    expect([readFileSync(path, 'utf8'), readdirSync(join(path, '..'))]).toEqual(['old', ['file.json']]);
  });

  test('writes through a link, and does not replace a folder', () => {
    const path = fileWith('old');
    symlinkSync(path, `${path}.link`);
    writeAtomically(`${path}.link`, 'new');
    expect([readFileSync(path, 'utf8'), lstatSync(`${path}.link`).isSymbolicLink()]).toEqual(['new', true]);
    mkdirSync(`${path}.folder`);
    expect(() => writeAtomically(`${path}.folder`, 'new')).toThrow('it is a folder');
  });
});

test('a format is read up to its current version, and other files are refused by name', () => {
  const open = (content) => () => assertFormat(content, { format: 'inventory-gym agent', version: 2 }, 'a.json');
  expect(open({ format: 'inventory-gym agent', version: 1 })).not.toThrow();
  expect(open({ format: 'inventory-gym agent', version: 3 })).toThrow('Upgrade inventory-gym');
  expect(open({ format: 'inventory-gym agent' })).toThrow('never existed');
  expect(open({ format: 'inventory-gym checkpoint', version: 1 })).toThrow('but "inventory-gym checkpoint"');
  expect(open(null)).toThrow('a.json is not an inventory-gym agent file');
});
