import { seasonAndTrendAt, seasonalColumns, startDemandState } from '../../dgp/demand-columns.js';
import { isDemand } from '../../dgp/sources.js';
import { episodeLength } from '../../env/setting.js';
import type { SettingPicker } from '../../env/setting-picker.js';
import { Space } from '../../env/spaces.js';
import type { Config } from './config.js';
import { pastAt } from './histories/past.js';
import type { Observation } from './observation.js';

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The observations of an InventoryEnv. Members add up: the position matches the stock and the pipeline. */
export class ObservationSpace extends Space<Observation> {
  constructor(private readonly picker: SettingPicker<Config>) {
    super();
  }

  sample(): Observation {
    const { random, picker } = this;
    const config = picker.of(0, picker.recordings ? 'training' : 'test', random.below(2 ** 32));
    const recording = picker.recordings?.of(config);
    const { mean, sd } = config.demand;
    const amount = (): number => random.below(Math.ceil(mean + 2 * sd) + 1);
    const net = config.lostSales ? amount() : amount() - amount();
    const pipeline = Array.from({ length: config.leadTime }, amount);
    const forecast = (2 * mean + 1) * random.uniform();
    const { seasonLength } = picker.engine.shape;
    const first = seasonalColumns(1, seasonLength ?? 1);
    startDemandState(first, 0, config.demand);
    return {
      inventoryPosition: net + total(pipeline),
      onHand: Math.max(0, net),
      backorders: Math.max(0, -net),
      pipeline,
      forecast,
      mse: 0.25 + 2 * sd * sd * random.uniform(),
      periodsLeft: config.episodeEnd === 'truncate' ? null : 1 + random.below(episodeLength(config)),
      ...(config.censored && { soldOut: net === 0 }),
      ...(seasonLength && seasonAndTrendAt(first, 0)),
      ...(recording && { past: pastAt(recording.pasts, recording.first) }),
      ...(picker.varies && { setting: config }),
    };
  }

  contains(value: unknown): value is Observation {
    if (typeof value !== 'object' || value === null) return false;
    const { inventoryPosition, onHand, backorders, pipeline, forecast, mse, periodsLeft, setting } =
      value as Observation;
    const config = this.picker.varies ? setting : this.picker.base;
    if (!config || !Array.isArray(pipeline) || pipeline.length !== config.leadTime) return false;
    const timeFits =
      config.episodeEnd === 'truncate'
        ? periodsLeft === null
        : periodsLeft !== null && isDemand(periodsLeft) && periodsLeft <= episodeLength(config);
    const { trend, season, soldOut } = value as Observation;
    const { seasonLength } = this.picker.engine.shape;
    const seasonFits = seasonLength
      ? Number.isFinite(trend) &&
        Array.isArray(season) &&
        season.length === seasonLength &&
        season.every((index) => index > 0)
      : season === undefined;
    return (
      timeFits &&
      seasonFits &&
      typeof soldOut === (config.censored ? 'boolean' : 'undefined') &&
      [onHand, backorders, ...pipeline].every(isDemand) &&
      (backorders === 0 || (onHand === 0 && !config.lostSales)) &&
      inventoryPosition === onHand - backorders + total(pipeline) &&
      [forecast, mse].every((moment) => Number.isFinite(moment) && moment >= 0)
    );
  }
}
