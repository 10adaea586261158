import { defineConfig } from 'vitest/config';

// These tests install a package or compile a program.
const timeout = 10 * 60_000;

export default defineConfig({
  test: { include: ['test/release/**/*.test.ts'], testTimeout: timeout, hookTimeout: timeout },
});
