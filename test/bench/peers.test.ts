import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { reportedBlas } from '../../bench/peers/blas.js';
import { findPeers } from '../../bench/peers/find.js';
import { installedProgram, installPeers } from '../../bench/peers/install.js';
import { titleOf } from '../../bench/peers/peer.js';
import { scratchFolder } from '../support/scratch.js';

const AVX2 = ['avx2', 'fma'];
const AVX512 = [...AVX2, 'avx512f', 'avx512vl', 'avx512dq', 'avx512bw'];
const MKL_LOADED = 'MKL_VERBOSE oneMKL 2026 Update 1 Product build 20260612\nMKL_VERBOSE SDOT(2)\n';

test('MKL counts only where it took the call', () => {
  const stderr = 'Core: Zen\n';
  expect(reportedBlas({ stdout: MKL_LOADED, stderr })?.library).toBe('OpenBLAS');
  expect(reportedBlas({ stdout: MKL_LOADED, stderr: '' })).toBeUndefined();
  const stdout = `${MKL_LOADED}MKL_VERBOSE DGESV(2,1)\n`;
  expect(reportedBlas({ stdout, stderr })).toEqual({ library: 'MKL', version: '2026 Update 1' });
});

// Shell scripts stand in for the interpreters and for micromamba.
describe.skipIf(process.platform === 'win32')('with programs that stand in', () => {
  let folder: string;

  beforeEach(() => {
    folder = scratchFolder();
    vi.stubEnv('PATH', folder);
    vi.stubEnv('EIGENSTAT_BENCH_PEERS', join(folder, 'peers'));
    for (const name of ['EIGENSTAT_BENCH_PYTHON', 'EIGENSTAT_BENCH_RSCRIPT']) vi.stubEnv(name, '');
  });

  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  function program(path: string, script: string): void {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }

  const onOpenBlas = (version: string, kernel: string): string =>
    `echo ${version}; echo "Core: \${OPENBLAS_CORETYPE:-${kernel}}" >&2`;

  test('a Python is named by the BLAS that it calls, and not by its folder', async () => {
    program(installedProgram('python-openblas', 'python'), `printf '${MKL_LOADED}2.1\\nMKL_VERBOSE DGESV(2)\\n'`);
    program(installedProgram('python-mkl', 'python'), onOpenBlas('2.2', 'Zen'));
    const { installed } = await findPeers(2, AVX2);
    expect(installed.filter(({ name }) => name === 'NumPy').map((peer) => `${titleOf(peer)} ${peer.version}`)).toEqual([
      'NumPy on OpenBLAS 2.2',
      'NumPy on MKL 2.1',
    ]);
  });

  test.each([
    [onOpenBlas('4.10.0', 'Zen'), '4.10.0'],
    [onOpenBlas('4.1.0', 'Zen'), '4.9.1'],
    ['echo 4.10.0', '4.9.1'],
  ])('base R is the newest on a tuned BLAS: %s', async (script, version) => {
    program(join(folder, 'Rscript'), onOpenBlas('4.9.1', 'Zen'));
    program(installedProgram('r', 'Rscript'), script);
    expect((await findPeers(2, AVX2)).installed[0]).toMatchObject({ name: 'base R', version });
  });

  test.each([
    { variant: 'avx2', flags: AVX512, own: 'SkylakeX', kernel: 'Haswell', isHeld: true },
    { variant: 'avx2', flags: AVX2, own: 'Zen', kernel: 'Zen', isHeld: false },
    { variant: '', flags: AVX512, own: 'Prescott', kernel: 'SkylakeX', isHeld: false },
    { variant: 'avx512', flags: AVX512, own: 'Cooperlake', kernel: 'Cooperlake', isHeld: false },
  ])('with variant $variant, OpenBLAS goes from $own to $kernel', async ({ variant, flags, own, kernel, isHeld }) => {
    vi.stubEnv('EIGENSTAT_VARIANT', variant);
    vi.stubEnv('MKL_ENABLE_INSTRUCTIONS', 'SSE4_2');
    program(join(folder, 'python3'), onOpenBlas('2.2', own));
    const { installed, list } = await findPeers(2, flags);
    const { blas, runner } = installed[0];
    expect([blas?.kernel, runner.env.OPENBLAS_CORETYPE ?? own, list.heldToAvx2]).toEqual([kernel, kernel, isHeld]);
    expect(runner.env.MKL_ENABLE_INSTRUCTIONS).toBe(isHeld ? 'AVX2' : undefined);
    expect(runner.env.NPY_DISABLE_CPU_FEATURES?.includes('X86_V4') ?? false).toBe(isHeld);
  });

  test('the peers are installed from conda-forge alone, and one failure does not stop the rest', () => {
    vi.spyOn(console, 'log').mockReturnValue();
    const error = vi.spyOn(console, 'error').mockReturnValue();
    const log = join(folder, 'log');
    program(join(folder, 'mamba'), `echo "$*" >> '${log}'; case "$*" in *r-base*) exit 1;; esac`);
    expect(installPeers()).toBe(1);
    expect(error).toHaveBeenCalledWith('bench: mamba could not install r.');
    const commands = readFileSync(log, 'utf8').trim().split('\n').slice(1);
    expect(commands).toHaveLength(process.arch === 'x64' ? 4 : 3);
    for (const command of commands) {
      expect(command).toContain(`--prefix ${join(folder, 'peers')}`);
      expect(command).toContain('--override-channels --channel conda-forge ');
    }
  });

  test('without a package manager, it says how to get one', () => {
    const error = vi.spyOn(console, 'error').mockReturnValue();
    expect(installPeers()).toBe(1);
    expect(error.mock.calls.join('\n')).toContain('install micromamba');
  });
});
