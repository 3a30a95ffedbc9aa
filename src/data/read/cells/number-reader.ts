import { InputError } from '../../../errors.js';
import { Doubt } from '../doubt.js';
import { limits } from '../limits.js';
import { type Cell, textOf } from '../source/table.js';
import { cellAt, figure, type Place } from '../wording.js';
import { isDash, isMissing, type Mark, otherMark, parseNumber, type WrittenNumber } from './numbers.js';

/** Most quantities are a few digits, and reading those by hand saves a third of the time. */
function digitsValue(text: string): number {
  let value = text.length > 0 && text.length < 10 ? 0 : -1;
  for (let at = 0; at < text.length && value >= 0; at++) {
    const digit = text.charCodeAt(at) - 48;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : -1;
  }
  return value;
}

/** Reads one file's numbers with an assumed decimal mark, and gathers what they show about the true one. */
export class NumberReader {
  dashes = 0;
  /** The first quantity whose value depends on the mark. */
  doubtful?: Place & { mark: Mark };
  private anyDoubt = false;
  private largestBare = -1;
  private readonly provenByQuantities = new Set<Mark>();
  private readonly provenByOthers = new Set<Mark>();
  private readonly seen = new Map<string, WrittenNumber | undefined>();

  constructor(readonly mark: Mark) {}

  /** NaN for a cell without a value. */
  quantity(cell: Cell | undefined, row: number, column: number): number {
    if (cell === undefined || cell === '') return Number.NaN;
    const digits = typeof cell === 'string' ? digitsValue(cell) : -1;
    if (digits > this.largestBare) this.largestBare = digits;
    if (digits >= 0) return digits;
    const value = typeof cell === 'number' ? cell : this.spelt({ row, column, text: textOf(cell) });
    if (!(Math.abs(value) > limits.quantity)) return value;
    throw new InputError(
      `Cell ${cellAt({ row, column, text: textOf(cell) })} is above ${figure(limits.quantity)}, the limit for a quantity. Correct it, or choose another \`quantityColumn\`.`,
    );
  }

  /** A price or a lead time, which may carry a currency or a unit. NaN for anything unreadable. */
  attribute(cell: Cell | undefined): number {
    if (typeof cell === 'number') return cell;
    const text = textOf(cell);
    const number = this.parsed(text) ?? this.parsed(text.replace(/^[\p{L}\p{Sc}\s]+|[\p{L}\p{Sc}\s]+$|[.,]-$/gu, ''));
    if (number?.proves) this.provenByOthers.add(number.proves);
    return number ? this.valueOf(number) : Number.NaN;
  }

  /** The mark to read the file with. Throws when quantities depend on it and nothing settles it. */
  settledMark(delimiter: string | undefined): Mark {
    if (!this.anyDoubt) return this.mark;
    const proven = this.provenByQuantities.size > 0 ? this.provenByQuantities : this.provenByOthers;
    if (proven.size === 1) return [...proven][0];
    if (!this.doubtful) return this.mark;
    const { mark, text } = this.doubtful;
    if (proven.size === 0) {
      const customary = delimiter === ',' ? '.' : delimiter === ';' ? ',' : undefined;
      // A file that groups thousands leaves its small numbers bare, and no large one.
      const groups = this.largestBare < 1000 && (customary ? mark !== customary : this.largestBare >= 100);
      if (groups) return otherMark(mark);
      if (mark === customary && (this.largestBare < 0 || this.largestBare >= 1000)) return mark;
    }
    const whole = parseNumber(text)?.value ?? 0;
    throw new Doubt(`Cell ${cellAt(this.doubtful)} may be ${whole} or ${whole / 1000}.`, [
      { decimal: 'point' },
      { decimal: 'comma' },
    ]);
  }

  private spelt(place: Place): number {
    const number = this.parsed(place.text);
    if (number) {
      if (number.proves) this.provenByQuantities.add(number.proves);
      else if (number.doubt) this.doubtful ??= { ...place, mark: number.doubt };
      else this.largestBare = Math.max(this.largestBare, Number(place.text) || 0);
      return this.valueOf(number);
    }
    if (isMissing(place.text)) return Number.NaN;
    if (isDash(place.text)) {
      this.dashes++;
      return 0;
    }
    const mend = place.text.startsWith('=')
      ? 'Open and save the file in a spreadsheet, so that the formula has a value.'
      : 'Correct or empty it; if this is not the demand, set `quantityColumn` or `headerRow`.';
    throw new InputError(`Cell ${cellAt(place)} must be a number of units. ${mend}`);
  }

  private parsed(text: string): WrittenNumber | undefined {
    const known = this.seen.get(text);
    if (known) return known;
    const number = parseNumber(text);
    if (number && text.length < 13 && this.seen.size < 100_000) this.seen.set(text, number);
    return number;
  }

  private valueOf({ value, doubt }: WrittenNumber): number {
    if (doubt) this.anyDoubt = true;
    return doubt === this.mark ? value / 1000 : value;
  }
}
