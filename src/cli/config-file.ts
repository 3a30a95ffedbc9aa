import type { Changes } from '../env/setting.js';
import { InputError, show } from '../errors.js';
import { readJson } from '../files/read-json.js';

const known = new Map<string, Changes>();

/** The fields in a --config file, not yet checked. It is read only once, since it may be a pipe. */
export function configFile(path: string): Changes {
  const content = known.get(path) ?? readJson(path, 'config file');
  if (typeof content !== 'object' || content === null || Array.isArray(content))
    throw new InputError(`${path}: A config is an object such as { "periods": 50 }, not ${show(content)}.`);
  known.set(path, content as Changes);
  return content as Changes;
}
