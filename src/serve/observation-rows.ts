// Observations as the rows of numbers that go to the client.

import type { Encoding } from '../env/encoding.js';
import { type Batch, columnOf } from '../env/lanes.js';
import type { Setting } from '../env/setting.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { type Field, widthOf } from '../env/shape.js';

export type Rows = Float32Array | Float64Array;

export interface ObservationRows {
  /** Numbers in a row. */
  readonly width: number;
  readonly array: Float32ArrayConstructor | Float64ArrayConstructor;
  /** What a raw row holds, in its order. */
  readonly fields: readonly Field[];
  /** Writes the rows of these lanes. */
  write(batch: Batch, from: number, to: number, out: Rows): void;
}

export function featureRows(encoding: Encoding): ObservationRows {
  const encoder = encoding.encoder();
  const width = encoding.featureCount;
  return {
    width,
    array: Float32Array,
    fields: [],
    write(batch, from, to, out) {
      for (let lane = from; lane < to; lane++) {
        encoder.read(batch, lane);
        encoder.writeFeatures(out, lane * width);
      }
    },
  };
}

/** What a population or ranges can change, and the forecast and MSE do not show. */
const VARIED: Record<string, (setting: Setting) => number> = {
  alpha: ({ demand }) => demand.alpha,
  leadTime: (setting) => Reflect.get(setting, 'leadTime'),
  penaltyCost: (setting) => Reflect.get(setting, 'penaltyCost'),
};

function copyColumn(
  column: Float64Array,
  stride: number,
  slot: number,
  from: number,
  to: number,
  out: Rows,
  width: number,
  at: number,
): void {
  for (let lane = from; lane < to; lane++) out[lane * width + at] = column[lane * stride + slot];
}

/** The state's single numbers, the forecast and MSE, the periods left, what differs between episodes, and the state's lists. */
export function rawRows({ base, varies, engine: { shape } }: SettingPicker): ObservationRows {
  const varied = Object.keys(varies ? VARIED : {}).filter(
    (name) => typeof VARIED[name](base) === 'number' && shape.seen.every((field) => field.name !== name),
  );
  const fields: Field[] = [
    ...shape.seen.filter(({ length }) => length === undefined),
    ...['forecast', 'mse'].map((name) => ({ name, length: shape.demands })),
    ...(base.episodeEnd === 'terminate' ? [{ name: 'periodsLeft' }] : []),
    ...varied.map((name) => ({ name })),
    ...shape.seen.filter(({ length }) => length),
  ];
  const width = widthOf(fields);
  return {
    width,
    array: Float64Array,
    fields,
    write(batch, from, to, out) {
      let at = 0;
      for (const { name, length = 1 } of fields) {
        if (varied.includes(name)) {
          const read = VARIED[name];
          for (let lane = from; lane < to; lane++) out[lane * width + at] = read(batch.settings[lane]);
        } else {
          // A list is shorter than in these rows when a policy trained on a long lead time is played on a short one.
          const column = columnOf(batch, name);
          const stride = column.length / batch.size;
          for (let slot = 0; slot < Math.min(length, stride); slot++)
            copyColumn(column, stride, slot, from, to, out, width, at + slot);
        }
        at += length;
      }
    },
  };
}
