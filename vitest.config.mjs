import { defineConfig } from 'vitest/config';
import { modules } from './scripts/support/entries.mjs';
import { slowdown } from './test/support/pace.mjs';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/datasets/**', 'test/package/**', 'test/release/**', 'test/wine/**', 'test/workflow/**'],
    // The default leaves a core idle, which on two is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000 * slowdown,
    hookTimeout: 60_000 * slowdown,
    // The sources, so that internal modules and the public ones are one copy. Child processes load the bundle.
    alias: modules.map(({ specifier, source }) => ({ find: new RegExp(`^${specifier}$`), replacement: source })),
  },
});
