// Fuzzes the parsers on the build with AddressSanitizer and UBSan.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { root, workFolder } from './support/paths.mjs';
import { BuildError, main, report } from './support/report.mjs';
import { buildWithAddressSanitizer } from './trials/sanitizers.mjs';
import { build, runTests } from './trials/trial.mjs';

await main(() => {
  const targets = readdirSync(join(root, 'test/fuzz/targets')).map((name) => basename(name, '.ts'));
  const { values, positionals } = parseArgs({
    options: { seconds: { type: 'string', default: '180' } },
    allowPositionals: true,
  });
  if (!(Number(values.seconds) > 0) || !positionals.every((name) => targets.includes(name)))
    throw new BuildError(`Usage: npm run test:fuzz -- [--seconds N] [${targets.join('|')}]...`);

  build();
  const seedFile = join(workFolder, `fuzz-seed-${process.pid}`);
  const TEST_SEED = process.env.TEST_SEED ?? String(Date.now() % 2 ** 32);
  const sanitized = buildWithAddressSanitizer();
  // The sanitizer holds freed memory back. Its usual 256 MB is more than a campaign lets one input take.
  const ASAN_OPTIONS = `${sanitized.ASAN_OPTIONS}:quarantine_size_mb=64`;
  const env = { ...sanitized, ASAN_OPTIONS, TEST_SEED, TEST_SECONDS: values.seconds, TEST_SEED_FILE: seedFile };
  /** @type {string[]} */
  const failed = [];
  for (const target of positionals.length > 0 ? positionals : targets) {
    const args = ['test/fuzz', '-t', target];
    report(`fuzzing ${target} from TEST_SEED=${TEST_SEED}`);
    rmSync(seedFile, { force: true });
    try {
      runTests(`of ${target}`, args, env);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      // A campaign that reaches its end removes the file, and prints the seeds of its failures.
      const seed = existsSync(seedFile) ? readFileSync(seedFile, 'utf8').trim() : '<seed above>';
      failed.push(`TEST_SEED=${seed} TEST_RUNS=1 node scripts/sanitized.mjs npx vitest run ${args.join(' ')}`);
    }
  }
  if (failed.length > 0) throw new BuildError(`fuzzing found faults. To repeat them:\n${failed.join('\n')}`);
});
