// Whoever wants a folder puts a claim in it and then looks for other claims. Of two at once, at least one sees the
// other, so no claim is ever taken over, only removed once its process is gone. Node has no flock, and a lock that
// rests on a timer alone would lapse during a long iteration, and stay for a while after a kill.
import { mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../errors.js';
import { fileError } from './file-error.js';
import { isRunning, type Owner, ownerOf, ownName } from './owner.js';

const RENEW_MS = 5000;
/** For a claim whose process cannot be looked at. */
const LAPSE_MS = 60_000;
const TRIES = 10;

export class FolderInUseError extends InputError {}

export interface FolderLock {
  /** Throws if the claim has lapsed and been removed. Call it before a write that follows long work. */
  assertHeld(): void;
  /** Also removes the folders that locking made, if they are still empty. */
  release(): void;
}

const writtenAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;

/** The owner of another claim that still holds. Ages are by the disk's clock, since those of machines differ. */
function rivalOf(claim: string, ending: string): Owner | undefined {
  const folder = dirname(claim);
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const owner = path === claim ? undefined : ownerOf(name, ending);
    if (!owner) continue;
    if (isRunning(owner) ?? writtenAt(claim) - writtenAt(path) < LAPSE_MS) return owner;
    rmSync(path, { force: true });
  }
  return undefined;
}

/** Removes `folder` and its parents up to `top`, as far as they are empty. */
export function removeIfEmpty(folder: string, top = folder): void {
  try {
    for (let path = resolve(folder); path.length >= resolve(top).length; path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds something.
  }
}

function held(claim: string, folder: string, firstMade?: string): FolderLock {
  const renew = (): boolean => {
    try {
      writeFileSync(claim, hostname(), { flag: 'r+' });
      return true;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'ENOENT';
    }
  };
  const timer = setInterval(renew, RENEW_MS).unref();
  return {
    assertHeld() {
      if (renew()) return;
      throw new FolderInUseError(`${folder} was removed, or taken by another run, so this one stops. Check \`out\`.`);
    },
    release() {
      clearInterval(timer);
      rmSync(claim, { force: true });
      if (firstMade) removeIfEmpty(dirname(claim), firstMade);
    },
  };
}

/** Makes the folder if need be. `work` names what is done there, such as "training"; each kind has its own lock. */
export async function lockFolder(folder: string, work: string): Promise<FolderLock> {
  const ending = `${work}.lock`;
  const claim = resolve(folder, ownName(ending));
  let firstMade: string | undefined;
  for (let tries = 1; ; tries++) {
    let rival: Owner | undefined;
    try {
      const made = mkdirSync(dirname(claim), { recursive: true });
      firstMade ??= made;
      writeFileSync(claim, hostname(), { flag: 'wx' });
      rival = rivalOf(claim, ending);
    } catch (error) {
      throw fileError(error, 'write in', folder);
    }
    if (!rival) return held(claim, folder, firstMade);
    rmSync(claim);
    if (tries === TRIES) {
      const where = isRunning(rival)
        ? ''
        : ', perhaps on another machine. If that was killed, its lock lapses in a minute';
      throw new FolderInUseError(
        `${folder} is in use by another ${work}, process ${rival.pid}${where}. Wait for it, or choose another \`out\`.`,
      );
    }
    // Both may have stepped back.
    await sleep(60 * Math.random());
  }
}

export async function whileLocked<Value>(
  folder: string,
  work: string,
  run: (lock: FolderLock) => Promise<Value>,
): Promise<Value> {
  const lock = await lockFolder(folder, work);
  try {
    return await run(lock);
  } finally {
    lock.release();
  }
}
