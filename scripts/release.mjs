// Makes the tarball for every platform, and checks it. What an earlier run has finished is not done again.
import { crossPrebuilds, runnableCrossVariants } from './cross/build.mjs';
import { packRelease } from './cross/pack.mjs';
import { BuildError, main, report } from './support/report.mjs';
import { ADDON_TESTS, buildAllButAddon, loadingFrom, runTests } from './trials/trial.mjs';

await main(async () => {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new BuildError(`a release is built on Linux x64; this is ${process.platform}-${process.arch}`);
  }
  buildAllButAddon();
  const tarball = await packRelease();
  runTests('of the release', ['--config', 'vitest.config.release.mjs'], {});
  // `npm test` runs the binaries of another compiler.
  for (const variant of runnableCrossVariants()) {
    runTests(`on the release's ${variant}`, ADDON_TESTS, {
      ...loadingFrom(crossPrebuilds),
      EIGENSTAT_VARIANT: variant,
    });
  }
  report(`wrote ${tarball}`);
});
