// Runs the tests on each variant that this machine can run. Arguments go to vitest.
import { runnableVariants } from './native/variants.mjs';
import { localTool, run } from './support/commands.mjs';
import { main, report } from './support/report.mjs';

/** @param {string} variant The empty string stands for the host's. */
function build(variant) {
  run('build', [process.execPath, 'scripts/build.mjs'], { env: { EIGENSTAT_VARIANT: variant } });
}

await main(() => {
  build('');
  for (const variant of runnableVariants()) {
    build(variant);
    report(`testing ${variant}`);
    const vitest = [...localTool('vitest'), 'run', ...process.argv.slice(2)];
    run(`pass the tests on ${variant}`, vitest, { env: { EIGENSTAT_VARIANT: variant } });
  }
});
