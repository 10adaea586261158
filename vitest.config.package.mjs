import { defineConfig } from 'vitest/config';

// These tests compile the addon, so they take minutes and run one at a time.
const timeout = 20 * 60_000;

export default defineConfig({
  test: {
    include: ['test/package/**/*.test.ts'],
    fileParallelism: false,
    testTimeout: timeout,
    hookTimeout: timeout,
    reporters: ['verbose'],
  },
});
