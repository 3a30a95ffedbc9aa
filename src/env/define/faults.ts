// Checks of what a definition's functions give, with errors that name the part at fault.
import { InputError, show } from '../../errors.js';
import type { Transition } from '../problem.js';
import type { Setting } from '../setting.js';
import type { Field, Shape, Values } from '../shape.js';
import type { AnyDefinition } from './definition.js';

export const fault = ({ name }: { name: string }, part: string, what: string): InputError =>
  new InputError(`In the problem ${show(name)}, ${part} ${what}`);

/** Runs one of the user's functions. */
export function guarded<Value>(problem: { name: string }, part: string, run: () => Value): Value {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw Object.assign(fault(problem, part, `failed: ${cause}`), { cause: error });
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** How `values` differ from these fields of finite numbers, as a phrase that follows "gave", or undefined. */
export function misfit(values: unknown, fields: readonly Field[], noun: string): string | undefined {
  const names = fields.map(({ name }) => name);
  if (!isRecord(values)) return `${show(values)} as its ${noun}. Give an object with ${names.join(', ')}.`;
  for (const { name, length } of fields) {
    const value = values[name];
    const fits =
      length === undefined
        ? Number.isFinite(value)
        : Array.isArray(value) && value.length === length && Array.from(value).every(Number.isFinite);
    const needed = length === undefined ? 'a finite number' : `a list of ${length} finite numbers`;
    if (!fits) return `${show(value)} as ${noun}.${name}. It must always be ${needed}.`;
  }
  const extra = Object.keys(values).find((name) => !names.includes(name));
  return (
    extra && `${noun}.${extra}, which is not among ${names.join(', ')}. The names must be the same in every period.`
  );
}

const SERVICE = [{ name: 'metFromStock' }, { name: 'shortage' }, { name: 'onHand' }];

/** Calls the step and checks what it gives. */
export function checkedStep(
  definition: Pick<AnyDefinition, 'name' | 'step'>,
  shape: Pick<Shape, 'state'> & Partial<Shape>,
  given: [state: Values, action: Values, chance: Values],
  setting: Setting,
): Transition {
  const [state, action, chance] = structuredClone(given);
  const result = guarded(definition, 'step', () => definition.step(state, action, chance, setting));
  const parts = shape.costParts ?? Object.keys(isRecord(result?.costs) ? result.costs : { 'a name for each part': 0 });
  const costFields = parts.map((name) => ({ name }));
  const wrong = isRecord(result)
    ? (misfit(result.state, shape.state, 'state') ??
      misfit(result.costs, costFields, 'costs') ??
      ((shape.hasService ?? result.service) ? misfit(result.service, SERVICE, 'service') : undefined))
    : `${show(result)}. Return { state, costs }.`;
  if (!wrong) return result;
  const [inState, doing, meeting] = given.map(show);
  throw fault(
    definition,
    'step',
    `gave ${wrong} That was in state ${inState}, with action ${doing} and chance ${meeting}.`,
  );
}
