// A line of JSON that names the format, then a line of JSON with the state, then the bytes of its typed arrays.
import { constants } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { InputError } from '../errors.js';
import { fileError } from './file-error.js';
import { assertFormat } from './format.js';
import { writeAtomically } from './write-file.js';

const FORMAT = { format: 'inventory-gym checkpoint', version: 1 };
const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint8Array };
const NEWLINE = 10;
/** Node reads no larger file in one piece. The header takes under 1,000 bytes. */
const MOST_BYTES = 2 ** 31 - 1000;

interface ArrayPlace {
  $array: keyof typeof ARRAYS;
  at: number;
  bytes: number;
}

function sha256(pieces: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

/** `state` is plain data with finite numbers, and typed arrays. */
export function writeCheckpoint(path: string, state: unknown, dynamicsVersion: number): void {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const placeOf = (_: string, value: unknown): unknown => {
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    end += value.byteLength;
    return { $array: value.constructor.name, at: end - value.byteLength, bytes: value.byteLength };
  };
  const tooLarge = new InputError(
    `The checkpoint ${path} would be too large to read back: the limit is 2 GB, and 500 MB outside arrays. Use a smaller replay buffer or fewer environments.`,
  );
  let json: string;
  try {
    json = JSON.stringify(state, placeOf);
  } catch (error) {
    throw error instanceof RangeError ? tooLarge : error;
  }
  const jsonBytes = Buffer.byteLength(json) + 1;
  if (jsonBytes > constants.MAX_STRING_LENGTH || jsonBytes + end > MOST_BYTES) throw tooLarge;
  const body = [`${json}\n`, ...arrays];
  writeAtomically(path, [`${JSON.stringify({ ...FORMAT, dynamicsVersion, sha256: sha256(body) })}\n`, ...body]);
}

function parseHeader(line: Buffer): { sha256?: string; dynamicsVersion?: number } | undefined {
  try {
    return JSON.parse(line.toString());
  } catch {
    return undefined;
  }
}

export function readCheckpoint(path: string, dynamicsVersion: number): unknown {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(error, 'read the checkpoint', path);
  }
  const headerEnd = bytes.indexOf(NEWLINE);
  const header = parseHeader(bytes.subarray(0, Math.max(0, headerEnd)));
  const damaged = new InputError(
    `The checkpoint ${path} is cut off or damaged. Use another copy, or train again in a new folder.`,
  );
  if (headerEnd < 0 && JSON.stringify(FORMAT).startsWith(bytes.toString('utf8', 0, 36))) throw damaged;
  assertFormat(header, FORMAT, path);
  const body = bytes.subarray(headerEnd + 1);
  if (header?.sha256 !== sha256([body])) throw damaged;
  if (header.dynamicsVersion !== dynamicsVersion) {
    throw new InputError(
      `The checkpoint ${path} has dynamics version ${header.dynamicsVersion}, not ${dynamicsVersion}. Resume it with the release that wrote it.`,
    );
  }
  const arraysAt = body.indexOf(NEWLINE) + 1;
  return JSON.parse(body.toString('utf8', 0, arraysAt), (_, value: ArrayPlace | null) => {
    if (!value?.$array || !Object.hasOwn(ARRAYS, value.$array)) return value;
    const own = new Uint8Array(body.subarray(arraysAt + value.at, arraysAt + value.at + value.bytes));
    return new ARRAYS[value.$array](own.buffer);
  });
}
