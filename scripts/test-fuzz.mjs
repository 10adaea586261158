// Fuzzes the parsers on the build with AddressSanitizer and UBSan.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root, workFolder } from './support/paths.mjs';
import { BuildError, main, report } from './support/report.mjs';
import { buildWithAddressSanitizer } from './trials/sanitizers.mjs';
import { build, runTests } from './trials/trial.mjs';

const SUFFIX = '.test.ts';

await main(() => {
  const files = readdirSync(join(root, 'test/fuzz')).filter((name) => name.endsWith(SUFFIX));
  const targets = files.map((name) => name.slice(0, -SUFFIX.length));
  const { values, positionals } = parseArgs({
    options: { seconds: { type: 'string', default: '180' } },
    allowPositionals: true,
  });
  if (!(Number(values.seconds) > 0) || !positionals.every((name) => targets.includes(name)))
    throw new BuildError(`Usage: npm run test:fuzz -- [--seconds N] [${targets.join('|')}]...`);

  build();
  const seedFile = join(workFolder, 'fuzz-seed');
  const TEST_SEED = process.env.TEST_SEED ?? String(Date.now() % 2 ** 32);
  const env = { ...buildWithAddressSanitizer(), TEST_SEED, TEST_SECONDS: values.seconds, TEST_SEED_FILE: seedFile };
  const failed = [];
  for (const target of positionals.length > 0 ? positionals : targets) {
    const file = `test/fuzz/${target}${SUFFIX}`;
    report(`fuzzing ${target} from TEST_SEED=${TEST_SEED}`);
    rmSync(seedFile, { force: true });
    try {
      runTests(`of ${target}`, [file], env);
    } catch (error) {
      if (!(error instanceof BuildError)) throw error;
      // A campaign that reaches its end removes the file, and prints the seeds of its failures.
      const seed = existsSync(seedFile) ? readFileSync(seedFile, 'utf8').trim() : '<seed above>';
      failed.push(`TEST_SEED=${seed} TEST_RUNS=1 node scripts/sanitized.mjs npx vitest run ${file}`);
    }
  }
  if (failed.length > 0) throw new BuildError(`fuzzing found faults. To repeat them:\n${failed.join('\n')}`);
});
