import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/package/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Node itself loads the built package, as it does for users.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
  },
});
