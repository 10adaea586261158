import { join } from 'node:path';
import { buildInfo } from 'eigenstat';
import { expect, test } from 'vitest';
import { hostPlatform, root } from '../../scripts/support/paths.mjs';
import { cleanExit, runScript } from '../support/processes.js';

// Or a run with sanitizers, or for another platform, could pass on the ordinary build.
test('the tests and their child processes load the build that is under test', () => {
  const folder = process.env.TEST_PREBUILDS ?? join(root, 'prebuilds');
  const binary = join(folder, `${hostPlatform}-${process.arch}`, `${buildInfo().variant}.node`);
  expect(process.report.getReport().sharedObjects).toContain(binary);
  expect(process.arch).toBe(process.env.EIGENSTAT_TRIAL_ARCH ?? process.arch);

  const script = `
    (await import('eigenstat')).buildInfo();
    console.log(process.report.getReport().sharedObjects.includes(${JSON.stringify(binary)}));`;
  expect(runScript(script)).toEqual(cleanExit('true'));
});
