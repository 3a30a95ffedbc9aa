import { InputError, show } from '../errors.js';

export interface Format {
  format: string;
  /** The newest version that this release reads. */
  version: number;
}

/** Refuses, by name, a file that is of another kind or from a later release. */
export function assertFormat(content: unknown, { format, version }: Format, path: string): void {
  const found = (content ?? {}) as Partial<Format>;
  if (found.format !== format) {
    const kind = typeof found.format === 'string' ? `, but ${show(found.format)}` : '';
    throw new InputError(`${path} is not an ${format} file${kind}. Check the path.`);
  }
  if (!Number.isInteger(found.version) || (found.version as number) < 1) {
    throw new InputError(
      `${path} has the format version ${show(found.version)}, which never existed. Use another copy.`,
    );
  }
  if ((found.version as number) > version) {
    throw new InputError(
      `${path} has format version ${found.version}, and this release reads up to ${version}. Upgrade inventory-gym.`,
    );
  }
}
