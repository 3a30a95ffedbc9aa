import type { z } from 'zod';
import { PURPOSES } from '../dgp/random.js';
import type { ResetOptions } from '../env/env.js';
import { Simulator } from '../env/simulator.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { ObservationBatch } from '../problems/inventory/observation.js';
import { oneOf, validate, wholeIn } from '../validate.js';
import { actionsIn, type Message } from './channel.js';
import type { Rows } from './observation-rows.js';
import { settingsFor, sourceFor, taskSchema } from './task.js';
import { View } from './view.js';

const openSchema = taskSchema.extend({
  purpose: oneOf(PURPOSES).default('training'),
  numEnvs: wholeIn(1, 1e6).default(1),
  /** When a finished episode gives way to the next. The names are Gymnasium's. */
  autoresetMode: oneOf(['Disabled', 'SameStep', 'NextStep']).default('Disabled'),
});

/** A step's reply: these columns of doubles, then these of bytes, then the rows, then any final rows. */
const NUMBERS = ['reward', 'order', 'demand', 'metFromStock', 'shortage'] as const;
const FLAGS = ['terminated', 'truncated', 'warmUp', 'played'] as const;
const MOST_REPLY_BYTES = 2 ** 30;

/** Environments that write each step straight into the bytes of its reply. Lanes play episodes as in VectorInventoryEnv. */
export class ServedEnvs {
  private readonly simulator: Simulator;
  private readonly view: View;
  private readonly autoreset: z.output<typeof openSchema>['autoresetMode'];
  private readonly bytes: Uint8Array;
  private readonly numbers: Record<(typeof NUMBERS)[number], Float64Array>;
  private readonly flags: Record<(typeof FLAGS)[number], Uint8Array>;
  private readonly rows: Rows;
  private readonly finalRows: Rows;

  constructor(options: unknown) {
    const { numEnvs: size, purpose, autoresetMode, ...task } = validate(openSchema, options, 'the options');
    const settings = settingsFor(task);
    this.view = new View(task, settings);
    this.autoreset = autoresetMode;
    const { array, width } = this.view.rows;
    const flagsAt = 8 * size * NUMBERS.length;
    const rowsAt = flagsAt + 8 * Math.ceil((size * FLAGS.length) / 8);
    const rowBytes = size * width * array.BYTES_PER_ELEMENT;
    if (rowsAt + 2 * rowBytes > MOST_REPLY_BYTES) {
      throw new InputError(`A step of ${size} such environments passes the limit of 1 GB. Lower \`numEnvs\`.`);
    }
    this.simulator = new Simulator(settings, { size, purpose, source: sourceFor(task) });
    const buffer = new ArrayBuffer(rowsAt + 2 * rowBytes);
    const columns = <Name extends string, Column>(names: readonly Name[], make: (index: number) => Column) =>
      Object.fromEntries(names.map((name, index) => [name, make(index)])) as Record<Name, Column>;
    this.bytes = new Uint8Array(buffer);
    this.numbers = columns(NUMBERS, (index) => new Float64Array(buffer, 8 * size * index, size));
    this.flags = columns(FLAGS, (index) => new Uint8Array(buffer, flagsAt + size * index, size));
    this.rows = new array(buffer, rowsAt, size * width);
    this.finalRows = new array(buffer, rowsAt + rowBytes, size * width);
  }

  private get observations(): ObservationBatch {
    return this.simulator.lanes.observations as ObservationBatch;
  }

  describe(): Message {
    const { simulator, view, rows } = this;
    return { head: { config: simulator.picker.base, view: view.describe(), rowsAt: rows.byteOffset } };
  }

  reset(options: unknown): Message {
    const { simulator, rows } = this;
    simulator.reset(options as ResetOptions);
    for (let lane = 0; lane < simulator.size; lane++) this.view.observe(this.observations, lane, rows);
    const body = this.bytes.subarray(rows.byteOffset, this.finalRows.byteOffset);
    return { head: { seed: simulator.seed, episode: simulator.episodes[0] }, body };
  }

  step(body?: Uint8Array): Message {
    const { simulator, view, rows, finalRows } = this;
    const { remaining, size } = simulator;
    const { observations } = this;
    const actions = actionsIn(body, size);
    this.check(actions);
    let hasFinalRows = false;
    this.bytes.fill(0, 0, rows.byteOffset);
    // If demand fails in some lane, the lanes before it have already moved, and only a reset puts that right.
    simulator.started = false;
    for (let lane = 0; lane < size; lane++) {
      if (remaining[lane] === 0) simulator.start(lane, simulator.episodes[lane] + size);
      else this.play(lane, actions[lane]);
      if (remaining[lane] === 0 && this.autoreset === 'SameStep') {
        hasFinalRows = true;
        view.observe(observations, lane, finalRows);
        simulator.start(lane, simulator.episodes[lane] + size);
      }
      view.observe(observations, lane, rows);
    }
    simulator.started = true;
    return { body: hasFinalRows ? this.bytes : this.bytes.subarray(0, finalRows.byteOffset) };
  }

  /** Before any lane moves, so that a refused step changes nothing. */
  private check(actions: Float64Array): void {
    const { started, remaining, size, picker } = this.simulator;
    const base = picker.base as Config;
    if (!started) throw new InputError('No episode is under way. Call reset() before step().');
    for (let lane = 0; lane < size; lane++) {
      if (remaining[lane] === 0) {
        if (this.autoreset === 'Disabled') throw new InputError('The episode is over. Call reset() before step().');
      } else if (!this.view.allows(actions[lane], base)) {
        const who = size === 1 ? 'The action was' : `The action of environment ${lane} was`;
        throw this.view.refusal(who, actions[lane], base);
      }
    }
  }

  private play(lane: number, action: number): void {
    const { simulator, numbers, flags } = this;
    const { lanes: stock, remaining } = simulator;
    const { periods, episodeEnd } = stock.settings[lane];
    const order = this.view.order(this.observations, lane, action);
    stock.actions[lane] = order;
    simulator.step(lane, lane + 1);
    numbers.reward[lane] = 0 - stock.cost[lane];
    numbers.order[lane] = order;
    numbers.demand[lane] = simulator.chance.demand[lane];
    numbers.metFromStock[lane] = stock.metFromStock[lane];
    numbers.shortage[lane] = stock.shortage[lane];
    flags.played[lane] = 1;
    if (remaining[lane] >= periods) flags.warmUp[lane] = 1;
    if (remaining[lane] === 0) (episodeEnd === 'terminate' ? flags.terminated : flags.truncated)[lane] = 1;
  }
}
