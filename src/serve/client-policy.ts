import type { Batch } from '../env/lanes.js';
import type { AnyPolicy } from '../env/policy.js';
import type { Engine } from '../env/problem.js';
import type { Setting } from '../env/setting.js';
import { widthOf } from '../env/shape.js';
import { InputError, show } from '../errors.js';
import { actionsIn, type Channel } from './channel.js';
import type { Translator } from './translator.js';

/** A policy that lives in the client: each batch of observations goes out, and its actions come back. */
export function clientPolicy(
  name: string,
  translator: Translator,
  channel: Channel,
  engine: Engine,
  setting: Setting,
): AnyPolicy {
  const { rows, sentWidth } = translator;

  function actBatch(batch: Batch, actions: Float64Array): void {
    const seen = new rows.array(batch.size * rows.width);
    rows.write(batch, 0, batch.size, seen);
    channel.send({ head: { act: name }, body: new Uint8Array(seen.buffer) });
    const reply = channel.receive();
    if (!reply) throw new InputError('The client left during an evaluation.');
    const sent = actionsIn(reply.body, batch.size, sentWidth);
    translator.readActions(sent, batch, 0, batch.size, actions, () => `The action of ${show(name)} was`);
  }

  return {
    name,
    actBatch,
    act(observation) {
      const action = new Float64Array(widthOf(engine.shape.action));
      actBatch(engine.batchOf(observation, setting), action);
      return engine.actionAt(action, 0);
    },
  };
}
