import { defineConfig } from 'vitest/config';

// These tests compile the addon, so they take minutes.
const timeout = 20 * 60_000;

export default defineConfig({
  test: {
    include: ['test/package/**/*.test.ts'],
    // One file's compilers use the cores that another's installs leave idle.
    maxWorkers: 2,
    testTimeout: timeout,
    hookTimeout: timeout,
    reporters: ['verbose'],
  },
});
