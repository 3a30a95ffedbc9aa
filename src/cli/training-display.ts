import type { TrainingProgress } from '../agents/training/run-options.js';
import { type Progress, startProgress } from './progress.js';

/** Shows a run on standard error, and keeps its latest progress. */
export class TrainingDisplay {
  latest?: TrainingProgress<unknown>;
  private bar?: Progress;

  constructor(
    private readonly learner: string,
    private readonly out: string,
  ) {}

  readonly update = (progress: TrainingProgress<unknown>): void => {
    const { steps, totalSteps, backend, validations } = progress;
    if (!this.bar) {
      const from = steps > 0 ? `, from step ${steps.toLocaleString('en-US')}` : '';
      const length = `${totalSteps.toLocaleString('en-US')} steps${from}`;
      console.error(`Training ${this.learner} on the ${backend} back end for ${length}, into ${this.out}`);
      this.bar = startProgress('training', totalSteps);
    }
    const cost = validations.at(-1)?.cost;
    this.bar.update(Math.min(steps, totalSteps), cost && `validation cost ${cost.mean.toPrecision(4)}`);
    this.latest = progress;
  };

  readonly stop = (): void => this.bar?.stop();
}
