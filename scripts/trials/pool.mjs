// The thread pool alone under ThreadSanitizer, which takes seconds where the whole addon takes minutes to compile.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { settings } from '../native/targets.mjs';
import { findCompiler } from '../native/toolchain.mjs';
import { run } from '../support/commands.mjs';
import { trialFolder } from '../support/paths.mjs';
import { CHECKED, THREAD_OPTIONS } from './sanitizers.mjs';

const SOURCES = [
  'test/threads/pool.cpp',
  ...['blocks', 'memory', 'thread_pool', 'platform/linux', 'platform/posix'].map(
    (name) => `native/core/runtime/${name}.cpp`,
  ),
];

export function stressPool() {
  const folder = trialFolder('pool');
  const program = join(folder, 'pool');
  const flags = [
    ...settings.compileFlags('baseline'),
    ...CHECKED.split(' '),
    '-fsanitize=thread',
    '-Inative',
    '-isystem',
    'eigen/include',
  ];
  mkdirSync(folder, { recursive: true });
  run('stage Eigen', [process.execPath, 'scripts/build.mjs', '--only', 'eigen']);
  run('compile the test of the pool', [...findCompiler(), ...flags, ...SOURCES, '-o', program]);
  run('pass the test of the pool', [program], { env: { TSAN_OPTIONS: THREAD_OPTIONS } });
}
