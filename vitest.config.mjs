import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/package/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The sources, so that internal modules and the public ones are one copy. Child processes load the bundle.
    alias: [{ find: /^eigenstat$/, replacement: fileURLToPath(new URL('lib/index.ts', import.meta.url)) }],
  },
});
