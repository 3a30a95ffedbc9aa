// Locks and temporary files carry their process in their name, so that what a kill leaves can be told from work in hand.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

export interface Owner {
  /** Process ids mean the same to all who share this: the host, its boot and the container. */
  machine: string;
  pid: number;
  /** When the process started, in clock ticks, which tells it from a later one with its id. 0 where unknown. */
  start: number;
}

const NAME = /^\.inventory-gym\.([0-9a-f]+)-(\d+)-(\d+)-[0-9a-f]+\.(.+)$/;

/** Only Linux has /proc. */
function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

function statusOf(pid: number): { start: number; ended: boolean } {
  const line = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return { start: Number(fields[19] ?? 0), ended: fields[0] === 'Z' };
}

let known: Owner | undefined;

function thisProcess(): Owner {
  if (known) return known;
  const boot = orEmpty(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1'));
  const container = orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  const machine = createHash('sha256').update([hostname(), boot, container].join()).digest('hex').slice(0, 12);
  known = { machine, pid: process.pid, start: statusOf(process.pid).start };
  return known;
}

/** A file name that nobody else will use. */
export function ownName(ending: string): string {
  const { machine, pid, start } = thisProcess();
  return `.inventory-gym.${machine}-${pid}-${start}-${randomBytes(4).toString('hex')}.${ending}`;
}

/** Undefined unless `ownName(ending)` made the name, in any process. */
export function ownerOf(name: string, ending: string): Owner | undefined {
  const [, machine, pid, start, found] = NAME.exec(name) ?? [];
  return found === ending ? { machine, pid: Number(pid), start: Number(start) } : undefined;
}

/** Undefined where it cannot be told: on another machine, or when the id may have gone to another process. */
export function isRunning({ machine, pid, start }: Owner): boolean | undefined {
  if (machine !== thisProcess().machine) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return false;
  }
  const status = statusOf(pid);
  return status.start === 0 ? undefined : status.start === start && !status.ended;
}
