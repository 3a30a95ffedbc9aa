// Demand varies a thousandfold between paths, so networks see stock, and choose orders, in units of a demand scale.
import { isSeasonal } from '../../dgp/demand-columns.js';
import { Outlook } from '../../dgp/outlook.js';
import { varianceFactor } from '../../dgp/smoothing.js';
import type { ScaleOptions } from '../../env/encoding.js';
import { type Config, LARGEST_ORDER } from './config.js';
import type { ObservationBatch } from './observation.js';

/** p / h, kept finite and above 0. */
export function costRatio({ penaltyCost, holdingCost }: Config): number {
  return Math.min(1e4, Math.max(0.01, penaltyCost / Math.max(holdingCost, Number.MIN_VALUE)));
}

/** Reads one lane of a batch at a time: `read`, then the fields and `order` speak of that lane. */
export class OrderScale {
  /** The demand scale, in units of stock. At least 1. */
  scale = 1;
  /** The stock left after the period in which an order placed now arrives, if none is placed and demand is as forecast. */
  surplus = 0.5;
  /** Under season or trend, these stand for the whole lead time. */
  forecast = 0.5;
  mse = 0.5;
  private readonly outlook = new Outlook();
  private leadTimeDemand = 0.5;
  private tooLate = false;

  // These depend on the setting alone.
  private setting?: Config;
  private variance = 0.5;
  private lotFactor = 0.5;
  private lowest = 0.5;
  private highest = 0.5;
  private cap = 0.5;

  constructor(private readonly options: ScaleOptions) {}

  private adopt(setting: Config): void {
    const ratio = costRatio(setting);
    this.setting = setting;
    this.variance = varianceFactor(setting.leadTime + 1, setting.demand.alpha);
    this.lotFactor = Math.min(1e6, setting.fixedCost / Math.max(setting.holdingCost, Number.MIN_VALUE)) / 2;
    this.lowest = -1 - 1.5 * Math.log1p(1 / ratio);
    this.highest = 1.5 + 0.9 * Math.log1p(ratio);
    this.cap = setting.maxOrder ?? LARGEST_ORDER;
  }

  read(batch: ObservationBatch, lane: number): this {
    const setting = batch.settings[lane];
    if (setting !== this.setting) this.adopt(setting);
    const { leadTime, demand } = setting;
    const outlook = isSeasonal(batch) ? this.outlook.read(batch, lane, demand, leadTime + 1) : undefined;
    const forecast = outlook ? outlook.forecast : batch.forecast[lane];
    this.forecast = forecast;
    this.mse = outlook ? outlook.mse : batch.mse[lane];
    this.leadTimeDemand = (leadTime + 1) * forecast;
    this.tooLate = batch.periodsLeft[lane] <= leadTime;
    this.scale = this.options.demandScaling
      ? this.scaleAt(forecast, this.mse, leadTime)
      : this.scaleAt(demand.mean, demand.sd ** 2, leadTime);
    if (setting.lostSales) {
      let stock = batch.onHand[lane];
      const first = lane * batch.pipelineStride;
      for (let slot = 0; slot < leadTime; slot++)
        stock = Math.max(0, stock + batch.pipeline[first + slot] - (outlook ? outlook.means[slot] : forecast));
      this.surplus = stock - (outlook ? outlook.means[leadTime] : forecast);
    } else this.surplus = batch.inventoryPosition[lane] - this.leadTimeDemand;
    return this;
  }

  /**
   * Near the sd of lead-time demand, but held to a few times its mean, because with rare, huge demands the sd says
   * little about any useful level. A fixed cost adds half the economic order quantity.
   */
  private scaleAt(forecast: number, mse: number, leadTime: number): number {
    const variance = this.variance * mse;
    const limit = (4 * (leadTime + 1) * forecast) ** 2;
    return Math.sqrt(1 + (variance * limit) / (variance + limit + 1e-12) + this.lotFactor * forecast);
  }

  /** The order for an action from -1 to 1. An order that could not arrive before the episode's end is not placed. */
  order(action: number): number {
    return this.tooLate ? 0 : Math.min(this.cap, Math.max(0, Math.floor(this.wanted(action) + 0.5)));
  }

  /** The same without rounding. */
  smoothOrder(action: number): number {
    return this.tooLate ? 0 : Math.min(this.cap, Math.max(0, this.wanted(action)));
  }

  private wanted(action: number): number {
    const share = 0.5 * (action + 1);
    return this.options.orderUpTo
      ? (this.lowest + share * (this.highest - this.lowest)) * this.scale - this.surplus
      : share * Math.abs(share) * (this.leadTimeDemand + this.highest * this.scale);
  }

  /** The action at which the order, before rounding and limits, is `quantity`. */
  actionFor(quantity: number): number {
    const share = this.options.orderUpTo
      ? ((quantity + this.surplus) / this.scale - this.lowest) / (this.highest - this.lowest)
      : Math.sqrt(quantity / (this.leadTimeDemand + this.highest * this.scale));
    return 2 * share - 1;
  }

  /** How many entries at the start of the menu order nothing. */
  idleChoices(choices: number): number {
    if (this.tooLate) return choices;
    return Math.min(choices, Math.max(1, Math.ceil(0.5 * (this.actionFor(0.5) + 1) * (choices - 1))));
  }

  /** The order for one of `choices` menu entries. Entry 0 orders nothing; the others spread evenly over the actions. */
  menuOrder(choice: number, choices: number): number {
    return choice === 0 ? 0 : this.order((2 * choice) / (choices - 1) - 1);
  }
}
