// How networks see `inventory` and act in it: features.ts and order-scale.ts behind the contract.
import type { Encoder, Encoding, EncodingSpec } from '../../env/encoding.js';
import { validate } from '../../validate.js';
import type { Config } from './config.js';
import { Features, featureSpecSchema } from './features.js';
import type { ObservationBatch } from './observation.js';
import { costRatio, OrderScale } from './order-scale.js';

class InventoryEncoder implements Encoder {
  private batch!: ObservationBatch;
  private lane = 0;
  private costedSetting?: Config;
  private costUnit = 0.5;

  constructor(
    private readonly features: Features,
    private readonly reading: OrderScale,
  ) {}

  read(batch: ObservationBatch, lane: number): void {
    this.batch = batch;
    this.lane = lane;
    this.reading.read(batch, lane);
  }

  isIdle(): boolean {
    return this.reading.order(1) === 0;
  }

  writeFeatures(out: Float32Array | Float64Array, at: number): void {
    this.features.write(this.batch, this.lane, this.reading, out, at);
  }

  decode(outputs: ArrayLike<number>, from: number, orders: Float64Array, at: number): void {
    orders[at] = this.reading.order(Math.min(1, Math.max(-1, outputs[from])));
  }

  decodeSmoothly(outputs: ArrayLike<number>, from: number, orders: Float64Array, at: number): void {
    orders[at] = this.reading.smoothOrder(outputs[from]);
  }

  outputFor(_index: number, quantity: number): number {
    return this.reading.actionFor(quantity);
  }

  choose(choice: number, choices: number, orders: Float64Array, at: number): void {
    orders[at] = this.reading.menuOrder(choice, choices);
  }

  idleChoices(choices: number): number {
    return this.reading.idleChoices(choices);
  }

  scale(): number {
    return this.reading.scale;
  }

  writeUnits(valueUnits: Float32Array, effectUnits: Float32Array, row: number): void {
    const config = this.batch.settings[this.lane];
    if (config !== this.costedSetting) {
      this.costedSetting = config;
      this.costUnit =
        ((config.holdingCost || config.penaltyCost / 1e4 || 1) * (0.1 + Math.log1p(costRatio(config)))) / 2.4;
    }
    const { scale, surplus } = this.reading;
    // In periods of cost. Stock that never sells costs in proportion to its amount and to the time left.
    const horizon = 5 + 0.3 * Math.min(100, this.batch.periodsLeft[this.lane]);
    const spare = Math.max(0, surplus);
    valueUnits[row] = this.costUnit * horizon * Math.sqrt(4 * scale * scale + spare * spare);
    effectUnits[row] = this.costUnit * 1.5 * scale;
  }
}

export function inventoryEncoding(spec: EncodingSpec<Config>): Encoding {
  const features = new Features(validate(featureSpecSchema, spec.features, 'the features'));
  return {
    featureCount: features.size,
    outputCount: 1,
    whyNoMenu: () => undefined,
    menuSize: (wanted) => wanted,
    encoder: () => new InventoryEncoder(features, new OrderScale(spec)),
  };
}
