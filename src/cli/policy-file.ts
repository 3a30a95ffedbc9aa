// A policy in a user's .ts or .js file. What it throws is reported as a fault of that file.
import { basename, extname } from 'node:path';
import { type AnyPolicy, type AnyPolicyLike, policyFor } from '../env/policy.js';
import type { Setting } from '../env/setting.js';
import { InputError, messageOf } from '../errors.js';
import { importFile } from '../files/import-file.js';
import { inFile } from '../files/read-json.js';

/** The file exports a policy, or a function from a setting to one, as its default or as `policy`. */
export async function policyInFile(path: string): Promise<AnyPolicyLike> {
  const exported = await importFile(path, 'policy file');
  const given = (await (exported.default ?? exported.policy)) as AnyPolicyLike | undefined;
  if (given === undefined)
    throw new InputError(`${path} exports no policy. Add: export default { name, act(observation) { ... } }`);
  const guarded = <Value>(run: () => Value): Value => {
    try {
      return run();
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`The policy in ${path} failed: ${messageOf(error)}`);
    }
  };
  const watched = (policy: AnyPolicy): AnyPolicy => ({
    name: policy.name,
    freeReturns: policy.freeReturns,
    role: policy.role,
    holdsIn: policy.holdsIn && ((setting) => guarded(() => policy.holdsIn?.(setting) ?? true)),
    forSource: policy.forSource && ((source) => watched(guarded(() => policy.forSource?.(source) ?? policy))),
    act: (observation) => guarded(() => policy.act(observation)),
    actBatch: policy.actBatch && ((batch, actions) => guarded(() => policy.actBatch?.(batch, actions))),
  });
  return (setting: Setting) => {
    const made = guarded(() => (typeof given === 'function' ? given(setting as never) : given));
    if (typeof made?.act === 'function' && made.name === undefined)
      Object.assign(made, { name: basename(path, extname(path)) });
    return watched(guarded(() => inFile(path, () => policyFor(made, setting))));
  };
}
