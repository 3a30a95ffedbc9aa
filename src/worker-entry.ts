import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

/** Node 20 does not hand a TypeScript loader on to worker threads, so each registers its own. */
function registerTsx(): string[] {
  // `resolve` finds the CommonJS build, whose `register` does not work.
  const api = createRequire(import.meta.url)
    .resolve('tsx/esm/api')
    .replace(/\.cjs$/, '.mjs');
  const source = `import { register } from ${JSON.stringify(pathToFileURL(api).href)}; register();`;
  return ['--import', `data:text/javascript,${encodeURIComponent(source)}`];
}

/** How a thread runs `module`, which is named without its extension: .js when built, .ts from source. */
export const workerEntry = (module: URL): { filename: string; execArgv?: string[] } =>
  import.meta.url.endsWith('.ts')
    ? { filename: `${module.href}.ts`, execArgv: registerTsx() }
    : { filename: `${module.href}.js` };
