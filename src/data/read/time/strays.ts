import { InputError } from '../../../errors.js';
import type { ReadOptions } from '../../history.js';
import { cellAt, counted, type Place } from '../wording.js';
import { isoDate } from './days.js';
import type { Moments } from './moments.js';
import { stepsOf } from './spacing.js';

/**
 * Refuses a few times far from all the rest, such as the 1900-01-01 or 9999-12-31 that systems write for "none".
 * One of them would pad every series with years of zeros. `sorted` holds the distinct times that are kept.
 */
export function refuseStrays(
  sorted: number[],
  { values, dated }: Moments,
  places: Place[],
  options: ReadOptions,
): void {
  const steps = stepsOf(sorted);
  const few = Math.min(Math.max(2, Math.ceil(sorted.length / 20)), Math.floor(sorted.length / 2));
  const usual = [...steps].sort((a, b) => a - b)[(steps.length - 1) >> 1];
  const bulk = sorted[sorted.length - 1 - few] - sorted[few];
  const least = dated ? 366 : 1000;
  // With only two or three times there is no usual step to go by, and ten years stands in.
  const far = steps.length < 3 ? 10 * least : Math.max(least, 10 * usual, Math.min(bulk, 5 * least));
  for (let inward = few - 1; inward >= 0; inward--) {
    const early = !options.fromDate && steps[inward] > far;
    const late = !options.toDate && steps[steps.length - 1 - inward] > far;
    if (!early && !late) continue;
    const [stray, next] = late ? [sorted.length - 1 - inward, sorted.length - 2 - inward] : [inward, inward + 1];
    const distance = counted(Math.abs(sorted[stray] - sorted[next]), dated ? 'day' : 'period');
    const option = late ? '`toDate`' : '`fromDate`';
    const mend = dated
      ? `, or set ${option}: ${isoDate(sorted[next])} leaves it out and ${isoDate(sorted[late ? sorted.length - 1 : 0])} keeps it`
      : '';
    throw new InputError(
      `Cell ${cellAt(places[values.indexOf(sorted[stray])])} lies ${distance} ${late ? 'after' : 'before'} the rest of the file. Correct it${mend}.`,
    );
  }
}
