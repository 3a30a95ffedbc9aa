import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';
import { fileError } from './file-error.js';

const MOST_BYTES = 500e6;

/** UTF-8, or the UTF-16 that PowerShell's `>` writes. */
function decode(bytes: Buffer): string {
  const bigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0);
  const littleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0);
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** `kind` names what the file should be, e.g. "config file". */
export function readJson(path: string, kind: string): unknown {
  let text: string;
  try {
    if (statSync(path).size > MOST_BYTES)
      throw new InputError(`${path} is over 500 MB, too large for a ${kind}. Check the path.`);
    text = decode(readFileSync(path));
  } catch (error) {
    throw fileError(error, `read the ${kind}`, path);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const isCutOff =
      position === undefined ? /end of JSON/.test((error as Error).message) : Number(position) >= text.trimEnd().length;
    const line = position === undefined ? '' : ` (line ${text.slice(0, Number(position)).split('\n').length})`;
    const fault = isCutOff ? 'is empty or cut off' : `is not valid JSON${line}`;
    throw new InputError(`The ${kind} ${path} ${fault}. Mend it or use another copy.`);
  }
}

/** Runs `read`, and names the file in any InputError. Fields of a file are not flags, so they lose their backticks. */
export function inFile<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${path}: ${error.message.replaceAll('`', '')}`);
  }
}
