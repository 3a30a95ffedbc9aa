import { z } from 'zod';
import { DYNAMICS_VERSION } from '../env/simulator.js';
import { InputError } from '../errors.js';
import { oneOf, validate } from '../validate.js';
import type { Channel, Message } from './channel.js';
import { type FindProblem, withHistories, withProblem } from './request.js';
import { ServedEnvs } from './served-envs.js';

/** Raised with every change to the messages that an earlier client could not read. The client refuses any other. */
export const PROTOCOL_VERSION = 1;

const headSchema = z.strictObject({ call: oneOf(['open', 'reset', 'evaluate']), options: z.looseObject({}) });

/**
 * Greets the client, then answers each message until it leaves. A message with no head is a step. `evaluate` is
 * handed in, so that a client that only steps never loads the policies.
 */
export async function serve(
  channel: Channel,
  findProblem: FindProblem,
  evaluate: (options: Record<string, unknown>) => Promise<Message>,
): Promise<void> {
  let envs: ServedEnvs | undefined;
  const opened = (): ServedEnvs => {
    if (!envs) throw new InputError('No environment is open. Send "open" first.');
    return envs;
  };
  const answer = async (head: unknown): Promise<Message> => {
    const { call, options } = validate(headSchema, head, 'the message');
    if (call === 'reset') return opened().reset(options);
    const request = await withProblem(await withHistories(options), findProblem);
    if (call === 'evaluate') return evaluate(request);
    envs = new ServedEnvs(request);
    return envs.describe();
  };

  channel.send({ head: { protocol: PROTOCOL_VERSION, dynamicsVersion: DYNAMICS_VERSION } });
  for (let message = channel.receive(); message; message = channel.receive()) {
    try {
      channel.send(message.head === undefined ? opened().step(message.body) : await answer(message.head));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      channel.send({ head: { error: error.message } });
    }
  }
}
