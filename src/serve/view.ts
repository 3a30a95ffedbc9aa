import { DEFAULT_CHOICES } from '../env/encoding.js';
import type { SettingPicker } from '../env/setting-picker.js';
import { InputError } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import { badOrder, isOrder } from '../problems/inventory/engine.js';
import type { ObservationBatch } from '../problems/inventory/observation.js';
import { OrderScale } from '../problems/inventory/order-scale.js';
import { type ObservationRows, observationRows, type Rows } from './observation-rows.js';
import type { Task } from './task.js';

/** How a client sees and acts: the batched form of FlatObservation, DiscreteOrders and ContinuousOrders, or of none. */
export class View {
  readonly rows: ObservationRows;
  private readonly choices: number;
  private readonly scale = new OrderScale({ demandScaling: true, orderUpTo: true });

  constructor(
    private readonly task: Task,
    settings: SettingPicker<Config>,
  ) {
    if (task.choices !== undefined && task.action !== 'menu') {
      throw new InputError('`choices` is the length of a menu of orders. Set `action` to "menu", or leave it out.');
    }
    this.rows = observationRows(task.observation, settings);
    this.choices = task.choices ?? DEFAULT_CHOICES;
  }

  /** What the client needs to read rows and to build its spaces. */
  describe(): object {
    const { width, fields } = this.rows;
    return { observation: this.task.observation, action: this.task.action, choices: this.choices, width, fields };
  }

  observe(batch: ObservationBatch, lane: number, out: Rows): void {
    if (this.task.observation === 'features') this.scale.read(batch, lane);
    this.rows.write(batch, lane, this.scale, out);
  }

  /** Whether `action` is allowed in `setting`. */
  allows(action: number, setting: Config): boolean {
    if (this.task.action === 'order') return isOrder(action, setting);
    if (this.task.action === 'continuous') return action >= -1 && action <= 1;
    return Number.isInteger(action) && action >= 0 && action < this.choices;
  }

  /** `who` starts the sentence, e.g. "The action was". */
  refusal(who: string, action: number, setting: Config): InputError {
    if (this.task.action === 'order') {
      return new InputError(badOrder(who, action, setting).message.replace('Math.max', 'max'));
    }
    const mend = Number.isFinite(action) ? 'Clip it.' : 'Check how it is computed.';
    const needed =
      this.task.action === 'menu' ? `a whole number from 0 to ${this.choices - 1}.` : `a number from -1 to 1. ${mend}`;
    return new InputError(`${who} ${action}, but it must be ${needed}`);
  }

  /** The order that an allowed action means. */
  order(batch: ObservationBatch, lane: number, action: number): number {
    if (this.task.action === 'order') return action;
    const reading = this.scale.read(batch, lane);
    return this.task.action === 'menu' ? reading.menuOrder(action, this.choices) : reading.order(action);
  }
}
