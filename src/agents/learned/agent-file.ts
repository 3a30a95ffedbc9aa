import { fileURLToPath } from 'node:url';
import { InputError } from '../../errors.js';
import type { ConfigInput } from '../../problems/inventory/config.js';
import { type Agent, type FlatAgent, flatAgent, inventoryAgent } from './agent.js';
import { readAgent } from './agent-data.js';

/** Loads an agent that was trained on an inventory setting. It needs no TensorFlow.js. */
export function loadAgent(path: string): Agent {
  const data = readAgent(path);
  if (data.inventory) return inventoryAgent(data, data.inventory);
  throw new InputError(
    `The agent in ${path} was trained on a custom environment and does not give orders. Load it with loadFlatAgent.`,
  );
}

/** Loads an agent that was trained on your own environment. */
export function loadFlatAgent(path: string): FlatAgent {
  const data = readAgent(path);
  if (!data.inventory) return flatAgent(data);
  throw new InputError(`The agent in ${path} was trained on an inventory setting. Load it with loadAgent.`);
}

let shipped: Agent | undefined;

/** The general agent that comes with the package, for one setting. */
export function pretrained(config: ConfigInput = {}): Agent {
  if (!shipped) {
    const data = readAgent(fileURLToPath(new URL('../../../agents/pretrained.json', import.meta.url)));
    shipped = data.inventory ? inventoryAgent({ ...data, name: 'pretrained' }, data.inventory) : undefined;
  }
  if (!shipped) throw new InputError('The file of the pretrained agent is damaged. Install inventory-gym again.');
  return shipped.forSetting(config);
}
