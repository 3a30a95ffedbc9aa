import { InputError, show } from '../errors.js';
import type { Config } from '../problems/inventory/config.js';
import type { ObservationBatch, Policy } from '../problems/inventory/observation.js';
import { singleBatch } from '../problems/inventory/single-batch.js';
import { actionsIn, type Channel } from './channel.js';
import type { View } from './view.js';

/** A policy that lives in the client: each batch of observations goes out, and its actions come back. */
export function clientPolicy(name: string, view: View, channel: Channel, setting: Config): Policy {
  const { array, width } = view.rows;
  const toBatch = singleBatch();

  function actBatch(batch: ObservationBatch, orders: Float64Array): void {
    const rows = new array(batch.size * width);
    for (let lane = 0; lane < batch.size; lane++) view.observe(batch, lane, rows);
    channel.send({ head: { act: name }, body: new Uint8Array(rows.buffer) });
    const reply = channel.receive();
    if (!reply) throw new InputError('The client left during an evaluation.');
    for (const [lane, action] of actionsIn(reply.body, batch.size).entries()) {
      if (!view.allows(action, setting)) throw view.refusal(`The action of ${show(name)} was`, action, setting);
      orders[lane] = view.order(batch, lane, action);
    }
  }

  return {
    name,
    actBatch,
    act(observation) {
      const order = new Float64Array(1);
      actBatch(toBatch(observation, setting), order);
      return order[0];
    },
  };
}
