import { defineConfig } from 'vitest/config';

// Apart from the other tests, since these need the installation of wine that `npm run test:windows` makes.
export default defineConfig({
  test: { include: ['test/wine/**/*.test.ts'], testTimeout: 600_000, reporters: ['verbose'] },
});
