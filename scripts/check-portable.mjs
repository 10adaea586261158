// Compiles the platform layer for every platform of a release, and every source for Windows, which differs most.
import { compileObjects, sourcesFor } from './cross/compile.mjs';
import { platforms } from './cross/platforms.mjs';
import { main, report } from './support/report.mjs';

const SYSTEM_FOLDERS = /^native\/(core\/runtime|host|probe)\//;

/** Errors and warnings come before optimising, which takes most of the time. */
const QUICK = ['-Xclang', '-disable-llvm-passes', '-Xclang', '-emit-llvm-bc'];

await main(async () => {
  for (const [name, { system, variants }] of Object.entries(platforms)) {
    report(`compiling for ${name}`);
    for (const target of ['probe', variants[0]]) {
      const sources = sourcesFor(name, target).filter((source) => system === 'win32' || SYSTEM_FOLDERS.test(source));
      await compileObjects(name, target, sources, (source) => (SYSTEM_FOLDERS.test(source) ? [] : QUICK));
    }
  }
});
