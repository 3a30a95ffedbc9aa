// Reads the optimum with options in --policies, such as optimal:refine=2.

import { optimal } from '../agents/optimal.js';
import { InputError, show } from '../errors.js';
import type { PolicyLike } from '../problems/inventory/observation.js';
import { type OptimalOptions, optimalOptionsSchema } from '../problems/inventory/optimum/optimal.js';
import { validate } from '../validate.js';
import { toNumber } from './flag-values.js';

export const OPTIMAL_SPEC = 'optimal:refine=N';

export const asksForOptimum = (spec: string): boolean => /^optimal(:|$)/i.test(spec);

function optionsIn(spec: string, text: string): OptimalOptions {
  const fault = (cause: string): InputError =>
    new InputError(`\`policies\` has ${show(spec)}: ${cause} Write for example optimal:refine=2.`);
  const value = /^refine=(.*)$/i.exec(text)?.[1];
  if (value === undefined) throw fault('the only option of optimal is refine.');
  try {
    return validate(optimalOptionsSchema, { refine: toNumber(value) }, 'the options');
  } catch (error) {
    throw fault(error instanceof InputError ? error.message.replaceAll('`', '') : `${show(value)} is not a number.`);
  }
}

/** Undefined unless `spec` starts with "optimal:". */
export function optimalFromSpec(spec: string): PolicyLike | undefined {
  const text = /^optimal:(.*)$/is.exec(spec)?.[1];
  if (text === undefined) return undefined;
  const options = optionsIn(spec, text);
  // It keeps the spelling that it was asked for by, so that it can stand beside the default grid or be the baseline.
  return (config) => ({ ...optimal(config, options), name: spec });
}
