#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { reportFailure } from './failure.js';
import { guardStandardStreams } from './standard-output.js';

interface CommandModule {
  /** `words` are the arguments, for a command whose flags depend on them. */
  define(command: Command, words: readonly string[]): void | Promise<void>;
}

/** Only the command that is asked for gets loaded, which keeps --help quick. */
const COMMANDS: Record<string, [summary: string, load: () => Promise<CommandModule>]> = {
  generate: ['write demand paths as CSV', () => import('./commands/generate.js')],
  benchmark: ['compare policies on the same demand', () => import('./commands/benchmark.js')],
  train: ['train an agent, save it and benchmark it', () => import('./commands/train.js')],
  reproduce: ["run the paper's experiment and draw its figures", () => import('./commands/reproduce.js')],
  presets: ['list the named settings', () => import('./commands/presets.js')],
  fit: ['fit the demand process to the items in a file', () => import('./commands/fit.js')],
  backtest: ['compare policies on the demand in a file', () => import('./commands/backtest.js')],
  order: ["print each item's next order, from its history and stock", () => import('./commands/order.js')],
  sweep: ['train over settings, learners and seeds', () => import('./commands/sweep.js')],
  serve: ['serve environments to the Python client', () => import('./commands/serve.js')],
};

const { version, description } = createRequire(import.meta.url)('../../package.json') as Record<string, string>;
const program = new Command('inventory-gym')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(`${text.trim().replaceAll('\n', ' ')}\n`) });

guardStandardStreams();

// Node's own form of a warning adds a process id and a hint about stack traces.
const warned = new Set<string>();
process.removeAllListeners('warning').on('warning', ({ name, message }) => {
  if (name === 'Warning' && !warned.has(message)) console.error(`warning: ${message}`);
  warned.add(message);
});

const asked = process.argv[2] === 'help' ? process.argv[3] : process.argv[2];
if (process.argv[2] === 'train') await (await import('./stopping.js')).continueInChild();
try {
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === asked) await (await load()).define(command, process.argv.slice(3));
  }
  await program.parseAsync();
} catch (error) {
  const command = program.commands.find((known) => known.name() === asked);
  process.exitCode = reportFailure(error, command) || process.exitCode;
}
