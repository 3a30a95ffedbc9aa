import type { z } from 'zod';
import { PURPOSES } from '../dgp/random.js';
import type { ResetOptions } from '../env/env.js';
import { Simulator } from '../env/simulator.js';
import { InputError } from '../errors.js';
import { oneOf, trueOrFalse, validate, wholeIn } from '../validate.js';
import { actionsIn, type Message } from './channel.js';
import { gatherFields, requestSchema, settingsFor, sourceFor } from './request.js';
import { StepReply } from './step-reply.js';
import { Translator, type Who } from './translator.js';

const openSchema = requestSchema.extend({
  purpose: oneOf(PURPOSES).default('training'),
  numEnvs: wholeIn(1, 1e6).default(1),
  /** When a finished episode gives way to the next. The names are Gymnasium's. */
  autoresetMode: oneOf(['Disabled', 'SameStep', 'NextStep']).default('Disabled'),
  /** Whether replies hold the draws and the cost's parts. */
  details: trueOrFalse.default(false),
});

/** Environments that write each step straight into the bytes of its reply. Lanes play episodes as in a VectorEnv. */
export class ServedEnvs {
  private readonly simulator: Simulator;
  private readonly translator: Translator;
  private readonly reply: StepReply;
  private readonly autoreset: z.output<typeof openSchema>['autoresetMode'];
  private readonly who: Who;
  private readonly allLanes: [from: number, to: number][];

  constructor(options: Record<string, unknown>) {
    const given = validate(openSchema, gatherFields(options, Object.keys(openSchema.shape)), 'the options');
    const { numEnvs: size, purpose, autoresetMode, details } = given;
    const picker = settingsFor(given);
    this.translator = new Translator(given, picker);
    this.autoreset = autoresetMode;
    this.reply = new StepReply(size, picker.engine.shape, this.translator.rows, details);
    this.simulator = new Simulator(picker, { size, purpose, source: sourceFor(given) });
    this.simulator.lanes.sameSetting = !picker.varies;
    this.allLanes = [[0, size]];
    this.who = (lane) => (size === 1 ? 'The action was' : `The action of environment ${lane} was`);
  }

  describe(): Message {
    const { simulator, translator, reply } = this;
    const view = translator.describe();
    return { head: { config: simulator.picker.base, view, columns: reply.columns, rowsAt: reply.rows.byteOffset } };
  }

  reset(options: unknown): Message {
    const { simulator, reply } = this;
    simulator.reset(options as ResetOptions);
    this.translator.rows.write(simulator.lanes.observations, 0, simulator.size, reply.rows);
    return { head: { seed: simulator.seed, episode: simulator.episodes[0] }, body: reply.rowBytes() };
  }

  step(body?: Uint8Array): Message {
    const { simulator, translator, reply } = this;
    const { lanes, remaining, size } = simulator;
    const sent = actionsIn(body, size, translator.sentWidth);
    if (!simulator.started) throw new InputError('No episode is under way. Call reset() before step().');
    const allRun = !remaining.includes(0);
    if (!allRun && this.autoreset === 'Disabled')
      throw new InputError('The episode is over. Call reset() before step().');
    const running = allRun ? this.allLanes : simulator.running();
    // Before any lane moves, so that a refused step changes nothing.
    for (const [from, to] of running)
      translator.readActions(sent, lanes.observations, from, to, lanes.actions, this.who);

    // If demand fails in some lane, the lanes before it have already moved, and only a reset puts that right.
    simulator.started = false;
    if (!allRun) {
      reply.clear();
      this.restartEnded();
    }
    let ended = 0;
    for (const [from, to] of running) {
      ended += simulator.step(from, to);
      reply.record(lanes, from, to);
      this.setFlags(from, to);
    }
    const hasFinalRows = ended > 0 && this.autoreset === 'SameStep';
    if (hasFinalRows) {
      translator.rows.write(lanes.observations, 0, size, reply.finalRows);
      this.restartEnded();
    }
    translator.rows.write(lanes.observations, 0, size, reply.rows);
    simulator.started = true;
    return { body: reply.whole(hasFinalRows) };
  }

  private restartEnded(): void {
    const { simulator } = this;
    const { remaining, episodes, size } = simulator;
    for (let lane = 0; lane < size; lane++) if (remaining[lane] === 0) simulator.start(lane, episodes[lane] + size);
  }

  private setFlags(from: number, to: number): void {
    const { remaining, picker, lanes } = this.simulator;
    // No episode has an end of its own kind.
    const { episodeEnd } = picker.base;
    const { terminated, truncated, warmUp, played } = this.reply.flags;
    const ended = episodeEnd === 'terminate' ? terminated : truncated;
    for (let lane = from; lane < to; lane++) {
      played[lane] = 1;
      warmUp[lane] = +(remaining[lane] >= lanes.settings[lane].periods);
      ended[lane] = +(remaining[lane] === 0);
    }
  }
}
