import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';

/** Node 20 does not hand a TypeScript loader on to worker threads, so each registers its own. */
function registerTsx(): string[] {
  // `resolve` finds the CommonJS build, whose `register` does not work.
  const api = createRequire(import.meta.url)
    .resolve('tsx/esm/api')
    .replace(/\.cjs$/, '.mjs');
  const source = `import { register } from ${JSON.stringify(pathToFileURL(api).href)}; register();`;
  return ['--import', `data:text/javascript,${encodeURIComponent(source)}`];
}

/** Threads that run the exports of `module`, which is named without its extension: .js when built, .ts from source. */
export function workerPool(module: URL, workers: number, workerData?: unknown): Piscina {
  const fromSource = import.meta.url.endsWith('.ts');
  return new Piscina({
    filename: `${module.href}${fromSource ? '.ts' : '.js'}`,
    minThreads: workers,
    maxThreads: workers,
    workerData,
    ...(fromSource && { execArgv: registerTsx() }),
  });
}
