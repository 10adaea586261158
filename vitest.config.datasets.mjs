import { defineConfig } from 'vitest/config';
import usual from './vitest.config.mjs';

// Apart from the other tests, since these need R.
export default defineConfig({ test: { ...usual.test, include: ['test/datasets/**/*.test.ts'], exclude: [] } });
