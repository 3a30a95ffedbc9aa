// Episodes that really happened. Their chance is read, not drawn, and with it comes what was known of the past.
import type { Purpose } from '../dgp/random.js';
import { Chance } from './chance.js';
import type { Lanes } from './lanes.js';
import type { Engine, Problem } from './problem.js';
import type { Setting } from './setting.js';
import type { SettingPicker } from './setting-picker.js';
import type { Shape } from './shape.js';

/** One episode: the periods of a history from the index `first` on. */
export interface Recording {
  readonly demand: readonly number[];
  /** The indices of periods whose true demand is unknown. They move the stock, but no forecast and no score. */
  readonly outOfStock: ReadonlySet<number>;
  /** A row of `pastStride` numbers before each period, and one after the last. */
  readonly pasts: Float64Array;
  readonly first: number;
}

export interface Recordings {
  /** 0 shows no past. */
  readonly pastStride: number;
  /** The periods of the calendar that training may meet. */
  readonly fitPeriods?: number;
  of(setting: Setting): Recording;
}

export class RecordedChance extends Chance {
  readonly past?: Float64Array;
  readonly pastStride: number;
  readonly unknown: Uint8Array;
  private readonly playing: Recording[] = [];
  private readonly periods: Int32Array;
  /** What the smoothing is handed as the next demand. */
  private readonly cursor: { demand: number };

  constructor(
    problem: Problem,
    shape: Shape,
    size: number,
    private readonly recordings: Recordings,
  ) {
    const cursor = { demand: 0 };
    const path = (): number => cursor.demand;
    super(problem, shape, size, { start: () => path });
    this.cursor = cursor;
    this.pastStride = recordings.pastStride;
    if (this.pastStride > 0) this.past = new Float64Array(size * this.pastStride);
    this.unknown = new Uint8Array(size);
    this.periods = new Int32Array(size);
  }

  override start(lane: number, setting: Setting, seed: number, purpose: Purpose, episode: number): void {
    super.start(lane, setting, seed, purpose, episode);
    this.playing[lane] = this.recordings.of(setting);
    this.periods[lane] = this.playing[lane].first;
    this.showPast(lane);
  }

  override next(from: number, to: number): void {
    for (let lane = from; lane < to; lane++) {
      const { demand, outOfStock } = this.playing[lane];
      const period = this.periods[lane]++;
      this.demand[lane] = this.cursor.demand = demand[period];
      this.unknown[lane] = Number(outOfStock.has(period));
      if (this.unknown[lane]) this.process.pass(lane);
      else this.process.next(lane);
      this.showPast(lane);
    }
  }

  private showPast(lane: number): void {
    const { past, pastStride: stride } = this;
    if (!past) return;
    const { pasts } = this.playing[lane];
    const row = this.periods[lane] * stride;
    for (let index = 0; index < stride; index++) past[lane * stride + index] = pasts[row + index];
  }
}

/** The same engine, with a column for the past, and a ledger that passes over periods of unknown demand. */
function recordedEngine(engine: Engine, pastStride: number): Engine {
  const kept: number[] = [];
  function advance(lanes: Lanes, from: number, to: number): void {
    const { ledger, size } = lanes;
    const unknown = lanes.chance.unknown as Uint8Array;
    let count = 0;
    for (let lane = from; lane < to; lane++)
      if (unknown[lane]) for (let at = lane; at < ledger.length; at += size) kept[count++] = ledger[at];
    engine.advance(lanes, from, to);
    for (let lane = from, next = 0; next < count; lane++)
      if (unknown[lane]) for (let at = lane; at < ledger.length; at += size) ledger[at] = kept[next++];
  }
  return Object.assign(Object.create(engine), { shape: { ...engine.shape, pastStride }, advance });
}

/** The same settings, each played on its recording. Without recordings, the picker as it is. */
export function recorded<Whole extends Setting>(
  picker: SettingPicker<Whole>,
  recordings?: Recordings,
): SettingPicker<Whole> {
  return recordings ? { ...picker, engine: recordedEngine(picker.engine, recordings.pastStride), recordings } : picker;
}
