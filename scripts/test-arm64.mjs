// Runs the tests of the addon on an arm64 build, under emulation. Arguments go to vitest.
import { main } from './support/report.mjs';
import { buildForArm64 } from './trials/arm64.mjs';
import { ADDON_TESTS, build, runTests } from './trials/trial.mjs';

await main(async () => {
  build();
  // vitest itself runs natively, and starts emulated processes for the tests. Each takes seconds to load the library,
  // so they are kept from file to file.
  runTests('on arm64', [...ADDON_TESTS, '--no-isolate', ...process.argv.slice(2)], await buildForArm64());
});
