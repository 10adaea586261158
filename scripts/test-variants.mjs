// Runs the tests on each variant that this machine can run. --skip-host leaves out the one that `npm test` uses; other
// arguments go to vitest.
import { runnableVariants } from './native/variants.mjs';
import { localTool, run } from './support/commands.mjs';
import { main, report } from './support/report.mjs';

/** @param {string} variant The empty string stands for the host's. */
function build(variant) {
  run('build', [process.execPath, 'scripts/build.mjs'], { env: { EIGENSTAT_VARIANT: variant } });
}

await main(() => {
  const args = process.argv.slice(2);
  const vitest = [...localTool('vitest'), 'run', ...args.filter((arg) => arg !== '--skip-host')];
  build('');
  for (const variant of runnableVariants().slice(args.includes('--skip-host') ? 1 : 0)) {
    build(variant);
    report(`testing ${variant}`);
    run(`pass the tests on ${variant}`, vitest, { env: { EIGENSTAT_VARIANT: variant } });
  }
});
