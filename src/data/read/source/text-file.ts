import { isAscii } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { InputError, show } from '../../../errors.js';

export interface TextFile {
  encoding: string;
  /** The encoding is a guess that nothing in the file confirms. */
  assumed: boolean;
  /** The text in pieces, every line ending as "\n". */
  chunks(): AsyncGenerator<string>;
}

const bytesOf = (path: string): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: 1 << 16 });

const byteOrderMarks = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Digits and separators are ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (zeros[1] > head.length / 5 && zeros[0] < zeros[1] / 10) return 'utf-16le';
  if (zeros[0] > head.length / 5 && zeros[1] < zeros[0] / 10) return 'utf-16be';
  return undefined;
}

/** Read as one encoding, a file joined from two would spell one item in two ways. */
function mixedEncodings(bytes: Buffer): InputError {
  const near = /.{0,20}\ufffd.{0,20}/.exec(bytes.subarray(3).toString())?.[0] ?? '';
  return new InputError(
    `The file is partly UTF-8 and partly not, as in ${show(near)}. Correct that, or set \`encoding\` to utf-8 or windows-1252.`,
  );
}

/** Fixed-width exports pad text with zero bytes, but have no other control codes. 0x89 opens a PNG or HDF5 file. */
const isBinary = (head: Buffer): boolean =>
  head.includes(0) &&
  (head[0] === 0 || head[0] === 0x89 || head.some((byte) => (byte > 0 && byte < 9) || (byte > 13 && byte < 26)));

/** The first piece of the file that is not UTF-8. It may come after a million rows of ASCII. */
async function pieceOutsideUtf8(path: string): Promise<Buffer | undefined> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let afterAscii = true;
  let anyUtf8 = false;
  for await (const bytes of bytesOf(path)) {
    const ascii = isAscii(bytes);
    try {
      if (!(ascii && afterAscii)) decoder.decode(bytes, { stream: true });
    } catch {
      refuseOtherScripts(bytes);
      if (anyUtf8 || /[\xc2\xc3][\x80-\xbf]/.test(bytes.toString('latin1'))) throw mixedEncodings(bytes);
      return bytes;
    }
    anyUtf8 ||= !ascii;
    afterAscii = ascii;
  }
  return undefined;
}

/** Western words have an accent here and there; in Cyrillic, Greek or Chinese whole words lie above ASCII. */
function refuseOtherScripts(bytes: Buffer): void {
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? [];
  const long = runs.filter((run) => run.length >= 4);
  if (long.join('').length * 3 <= runs.join('').length) return;
  throw new InputError(
    `The file is not UTF-8, and as Western European text it has words such as ${show(long[0])}. Give its \`encoding\`, such as windows-1251, shift_jis or gbk, or save it as UTF-8.`,
  );
}

async function decoderMaker(encoding: string): Promise<() => { write(bytes: Buffer): string }> {
  if (/^utf-?8$/i.test(encoding)) return () => new StringDecoder('utf8');
  const { default: iconv } = await import('iconv-lite');
  const unknown = `\`encoding\` must be an encoding such as utf-8, windows-1250 or shift_jis, not ${show(encoding)}.`;
  if (!iconv.encodingExists(encoding)) throw new InputError(unknown);
  return () => iconv.getDecoder(encoding);
}

/** Finds the encoding of a text file that begins with `head`. A byte-order mark outranks the one `given`. */
export async function openText(path: string, head: Buffer, given?: string): Promise<TextFile> {
  const start = head.toString('hex', 0, 4);
  const known = byteOrderMarks.find(([mark]) => start.startsWith(mark))?.[1] ?? given ?? unmarkedUtf16(head);
  if (known === undefined && isBinary(head)) {
    throw new InputError(
      `${show(path)} is neither text nor a workbook. Save it as CSV, TSV, xlsx, xls, Parquet or tsf.`,
    );
  }
  const foreign = known === undefined ? await pieceOutsideUtf8(path) : undefined;
  const encoding = known ?? (foreign ? 'windows-1252' : 'utf-8');
  const newDecoder = await decoderMaker(encoding);

  async function* chunks(): AsyncGenerator<string> {
    const decoder = newDecoder();
    let held = '';
    for await (const bytes of bytesOf(path)) {
      const text =
        held +
        decoder
          .write(bytes)
          .replace(/^\ufeff/, '')
          .replaceAll('\0', '');
      // The "\n" of a "\r\n" may open the next piece.
      held = text.endsWith('\r') ? '\r' : '';
      yield (held ? text.slice(0, -1) : text).replace(/\r\r\n|\r\n?/g, '\n');
    }
  }
  return { encoding, assumed: foreign !== undefined, chunks };
}
