// Runs the tests with sanitizers. Arguments other than --only choose test files.
import { parseArgs } from 'node:util';
import { BuildError, main, report } from './support/report.mjs';
import { stressPool } from './trials/pool.mjs';
import { buildWithAddressSanitizer, buildWithThreadSanitizer } from './trials/sanitizers.mjs';
import { build, runTests } from './trials/trial.mjs';

/** Jobs, cancelling and workers, and each kind of kernel on several threads. */
const THREADED_TESTS = ['test/native'];

/** @type {Record<string, (files: string[]) => void>} */
const PARTS = {
  pool: stressPool,
  address(files) {
    build();
    runTests('with AddressSanitizer', files, buildWithAddressSanitizer());
  },
  threads(files) {
    build();
    runTests('with ThreadSanitizer', files.length > 0 ? files : THREADED_TESTS, buildWithThreadSanitizer());
  },
};

await main(() => {
  const names = Object.keys(PARTS);
  const { values, positionals } = parseArgs({
    options: { only: { type: 'string', multiple: true, default: names } },
    allowPositionals: true,
  });
  if (!values.only.every((name) => names.includes(name))) {
    throw new BuildError(`Usage: npm run test:sanitize -- [--only ${names.join('|')}] [FILE]...`);
  }
  for (const name of values.only) {
    PARTS[name](positionals);
    report(`passed: ${name}`);
  }
});
