// The agent file: all that acting needs, as JSON.
import { z } from 'zod';
import { LARGEST_DEMAND } from '../../dgp/demand-config.js';
import { DYNAMICS_VERSION } from '../../env/stock-lanes.js';
import { InputError } from '../../errors.js';
import { assertFormat } from '../../files/format.js';
import { inFile, readJson } from '../../files/read-json.js';
import { assertWritable, writeAtomically } from '../../files/write-file.js';
import { type Config, resolveConfig } from '../../problems/inventory/config.js';
import { type FeatureSpec, Features } from '../../problems/inventory/features.js';
import type { ScaleOptions } from '../../problems/inventory/order-scale.js';
import { countSchema, numberIn, oneOf, trueOrFalse, validate, wholeIn } from '../../validate.js';
import type { ActionRule } from './action-rule.js';
import type { Scope } from './scope.js';
import { type Weights, weightCount } from './weights.js';

const FORMAT = { format: 'inventory-gym agent', version: 1 };

export interface TrainingRecord {
  /** The steps after which these weights were taken. */
  steps: number;
  seed: number;
  /** Every hyperparameter, defaults included. */
  options: Record<string, unknown>;
}

/** How an agent sees an inventory, and which inventories it knows. */
export interface InventoryView extends ScaleOptions {
  config: Config;
  features: FeatureSpec;
  scope: Scope;
}

export interface AgentData {
  name: string;
  weights: Weights;
  action: ActionRule;
  /** null for an agent trained on a user's own environment. */
  inventory: InventoryView | null;
  training: TrainingRecord;
}

// JSON has no infinity, and writes it as null.
const bound = (open: number) =>
  z
    .number()
    .nullable()
    .transform((value) => value ?? open);

const fileSchema = z.object({
  name: z.string(),
  weights: z.object({ sizes: z.array(wholeIn(1, 1e6)).min(2), values: z.base64({ error: 'base64 text' }) }),
  action: z.union([
    z.object({ kind: z.literal('mean'), low: bound(-Infinity), high: bound(Infinity) }),
    z.object({ kind: z.literal('gated') }),
    z.object({ kind: oneOf(['best', 'median']), choices: wholeIn(1, 1e6) }),
  ]),
  inventory: z
    .object({
      config: z.record(z.string(), z.unknown()).transform((config) => resolveConfig(config)),
      features: z.object({
        centreForecast: numberIn(0, LARGEST_DEMAND),
        centreMse: numberIn(0, 1e18),
        pipelineSlots: wholeIn(0, 1000),
        showsSetting: trueOrFalse,
      }),
      scope: z.record(z.string(), z.tuple([z.number(), z.number()])),
      demandScaling: trueOrFalse,
      orderUpTo: trueOrFalse,
    })
    .nullable(),
  training: z.object({ steps: countSchema, seed: countSchema, options: z.record(z.string(), z.unknown()) }),
});

export function writeAgent(path: string, data: AgentData, force: boolean): void {
  assertWritable(path, force);
  const { sizes, values } = data.weights;
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeFloatLE(value, 4 * index);
  const { name, action, inventory, training } = data;
  const weights = { sizes, values: bytes.toString('base64') };
  const content = { ...FORMAT, dynamicsVersion: DYNAMICS_VERSION, name, action, inventory, training, weights };
  writeAtomically(path, `${JSON.stringify(content, null, 2)}\n`);
}

export function readAgent(path: string): AgentData {
  const content = readJson(path, 'agent file');
  assertFormat(content, FORMAT, path);
  return inFile(path, () => {
    const { weights, ...rest } = validate(fileSchema, content, 'the agent');
    const { sizes } = weights;
    const { action, inventory } = rest;
    const bytes = Buffer.from(weights.values, 'base64');
    const values = Float32Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readFloatLE(4 * index));
    const fits =
      values.length === weightCount(sizes) &&
      sizes[sizes.length - 1] >= ('choices' in action ? action.choices : action.kind === 'gated' ? 2 : 1) &&
      (!inventory || sizes[0] === new Features(inventory.features).size);
    if (!fits || !values.every(Number.isFinite))
      throw new InputError('The weights are damaged. Use another copy, or train again.');
    return { ...rest, action: action as ActionRule, weights: { sizes, values } };
  });
}
