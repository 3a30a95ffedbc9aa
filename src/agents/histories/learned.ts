import { InputError } from '../../errors.js';
import type { ConfigInput } from '../../problems/inventory/config.js';
import type { Policy } from '../../problems/inventory/observation.js';

/** In `backtest` and `nextOrders`: one agent for all items, trained there and then on their fitted periods. */
export function learned(_config?: ConfigInput): Policy {
  throw new InputError(
    'The policy learned is trained on demand histories, so only backtest and order take it. Elsewhere, train an agent and give that.',
  );
}
learned.learns = 'network' as const;
