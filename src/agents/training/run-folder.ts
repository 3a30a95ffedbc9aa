import { appendFileSync, chmodSync, existsSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import type { Setting } from '../../env/setting.js';
import type { Population, Ranges, WindowOptions } from '../../env/setting-picker.js';
import { DYNAMICS_VERSION } from '../../env/simulator.js';
import { InputError } from '../../errors.js';
import { readCheckpoint, writeCheckpoint } from '../../files/checkpoint-file.js';
import { fileError } from '../../files/file-error.js';
import { type FolderLock, whileLocked } from '../../files/folder-lock.js';
import { realPath } from '../../files/real-path.js';
import { assertWritable, removeAbandoned } from '../../files/write-file.js';
import { type AgentData, writeAgent } from '../learned/agent-data.js';
import type { Backend } from './backend.js';
import type { ValidationLog } from './validation.js';

/** All that decides which agent a run ends with. */
export interface RunPlan extends Partial<WindowOptions> {
  learner: string;
  name: string;
  seed: number;
  /** null for a user's own environment. */
  config: Setting | null;
  population?: Population;
  ranges?: Ranges;
  /** A source is code, so only its presence can be stored. */
  hasSource: boolean;
  options: Record<string, unknown>;
}

export interface RunState {
  plan: RunPlan;
  /** Back ends round differently, so a run keeps to one. Checkpoints of 0.1.0 do not say which. */
  backend?: Backend;
  seconds: number;
  validation: ValidationLog;
  learner: unknown;
}

interface Checkpoint extends RunState {
  /** How much of metrics.jsonl had been written. */
  metricsBytes: number;
}

/** The files of one training run. */
export class RunFolder {
  readonly checkpointPath: string;
  private readonly agentPath: string;
  private readonly metricsPath: string;
  private metricsBytes = 0;
  private lock?: FolderLock;
  /** Of the agent that was dropped, for the one that replaces it. */
  private agentMode?: number;

  constructor(readonly path: string) {
    this.checkpointPath = join(path, 'checkpoint.bin');
    this.agentPath = join(path, 'agent.json');
    this.metricsPath = join(path, 'metrics.jsonl');
  }

  get files(): string[] {
    return [this.checkpointPath, this.agentPath, this.metricsPath];
  }

  /** No other training can use the folder until `work` ends. */
  hold<Value>(work: () => Promise<Value>): Promise<Value> {
    return whileLocked(this.path, 'training', (lock) => {
      this.lock = lock;
      return work();
    });
  }

  /** Undefined when there is no checkpoint. */
  read(): RunState | undefined {
    if (!existsSync(this.checkpointPath)) return undefined;
    const checkpoint = readCheckpoint(this.checkpointPath, DYNAMICS_VERSION) as Checkpoint;
    this.metricsBytes = checkpoint.metricsBytes;
    return checkpoint;
  }

  /** Checks that a run can be written here. Unless `mayHoldRun`, none of its files may exist. */
  check(mayHoldRun: boolean): void {
    for (const path of this.files) {
      if (!mayHoldRun && existsSync(path)) {
        const resume = path === this.checkpointPath ? 'set `resume` to go on with it, ' : '';
        throw new InputError(
          `${this.path} already holds a run. Choose another \`out\`, ${resume}or set \`force\` to replace it.`,
        );
      }
      assertWritable(path, true);
    }
  }

  /** Drops whatever is newer than the checkpoint that was read, or all of an earlier run if none was. */
  rewind(): void {
    if (existsSync(this.metricsPath)) {
      this.metricsBytes = Math.min(this.metricsBytes, statSync(this.metricsPath).size);
      truncateSync(this.metricsPath, this.metricsBytes);
    } else this.metricsBytes = 0;
    removeAbandoned(this.path);
  }

  /** An agent left by a replaced run must not pass for the new run's. */
  dropAgent(): void {
    this.agentMode = statSync(this.agentPath, { throwIfNoEntry: false })?.mode;
    rmSync(realPath(this.agentPath), { force: true });
  }

  log(row: object): void {
    this.lock?.assertHeld();
    const line = `${JSON.stringify(row)}\n`;
    try {
      appendFileSync(this.metricsPath, line);
    } catch (error) {
      throw fileError(error, 'write', this.metricsPath);
    }
    this.metricsBytes += Buffer.byteLength(line);
  }

  checkpoint(state: RunState): void {
    this.lock?.assertHeld();
    writeCheckpoint(this.checkpointPath, { ...state, metricsBytes: this.metricsBytes }, DYNAMICS_VERSION);
  }

  saveAgent(data: AgentData): void {
    writeAgent(this.agentPath, data, true);
    if (this.agentMode !== undefined) chmodSync(this.agentPath, this.agentMode);
  }
}
