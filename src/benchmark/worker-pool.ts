import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';

/** Node 20 does not hand a TypeScript loader on to worker threads, so each registers its own. */
function registerTsx(): string[] {
  const api = pathToFileURL(createRequire(import.meta.url).resolve('tsx/esm/api')).href;
  const source = `import api from ${JSON.stringify(api)}; api.register();`;
  return ['--import', `data:text/javascript,${encodeURIComponent(source)}`];
}

/** Threads that run the exports of `module`, which is named without its extension: .js when built, .ts from source. */
export function workerPool(module: URL, workers: number): Piscina {
  const fromSource = import.meta.url.endsWith('.ts');
  return new Piscina({
    filename: `${module.href}${fromSource ? '.ts' : '.js'}`,
    minThreads: workers,
    maxThreads: workers,
    ...(fromSource && { execArgv: registerTsx() }),
  });
}
