// Runs the tests on each variant that this machine can run. --skip-host leaves out the one that `npm test` uses; other
// arguments go to vitest.
import { runnableVariants } from './native/variants.mjs';
import { main, report } from './support/report.mjs';
import { ADDON_TESTS, build, runTests } from './trials/trial.mjs';

await main(() => {
  const args = process.argv.slice(2);
  const forVitest = args.filter((arg) => arg !== '--skip-host');
  build({ EIGENSTAT_VARIANT: '' });
  const [host, ...others] = runnableVariants();
  for (const variant of args.includes('--skip-host') ? others : [host, ...others]) {
    const env = { EIGENSTAT_VARIANT: variant };
    build(env);
    report(`testing ${variant}`);
    runTests(`on ${variant}`, [...(variant === host ? [] : ADDON_TESTS), ...forVitest], env);
  }
});
