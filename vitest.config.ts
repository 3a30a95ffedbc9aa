import { defineConfig } from 'vitest/config';

/** These start many processes or read hundreds of files. `npm run test:long` runs them, and .ci/run runs both. */
const LONG = [
  'test/cli/commands/sweep.test.ts',
  'test/cli/sweep-reuse.test.ts',
  'test/cli/workers.test.ts',
  'test/data/read/no-silent-misread.test.ts',
  'test/example-scripts.test.ts',
  'test/report/browser.test.ts',
];

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'main', include: ['test/**/*.test.ts'], exclude: LONG } },
      { extends: true, test: { name: 'long', include: LONG } },
    ],
  },
});
