import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { buildInfo } from 'eigenstat';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { EigenstatError } from '../../lib/errors.js';
import { type Host, loadAddon, loadAddonOn } from '../../lib/native/loader.js';
import { hostPlatform } from '../../lib/native/platform.js';
import { binaryPath, root } from '../../scripts/support/paths.mjs';

const X64_VARIANTS = ['avx512', 'avx2', 'baseline'];

interface Machine extends Partial<Host> {
  cpu?: string[];
  present?: string[];
  broken?: string[];
}

/** A made-up machine, on which each variant's addon is its own name. */
function machine({ cpu = X64_VARIANTS, present = ['probe', ...X64_VARIANTS], broken = [], ...host }: Machine = {}) {
  const touched: string[] = [];
  const load = (path: string) => {
    const name = basename(path, '.node');
    touched.push(name);
    if (!present.includes(name)) throw Object.assign(new Error('Cannot find module'), { code: 'MODULE_NOT_FOUND' });
    if (broken.includes(name)) throw new Error('invalid ELF header');
    return name === 'probe' ? { variants: cpu } : name;
  };
  return {
    platform: 'linux',
    arch: 'x64',
    root: '/app/node_modules/eigenstat',
    requested: undefined,
    load,
    touched,
    ...host,
  };
}

function failureOn(host: Host): EigenstatError {
  try {
    loadAddonOn(host);
  } catch (error) {
    if (error instanceof EigenstatError) return error;
    throw error;
  }
  throw new Error('expected loading to fail');
}

describe('choosing a variant', () => {
  test.each<[string, Machine, string]>([
    ['the best one', {}, 'avx512'],
    ['the best that is present', { present: ['probe', 'avx2', 'baseline'] }, 'avx2'],
    ['the next where one is broken', { broken: ['avx512', 'avx2'] }, 'baseline'],
    ['the one requested', { requested: 'avx2' }, 'avx2'],
    ['the best one where the request is empty', { requested: '' }, 'avx512'],
    ['baseline without a probe', { present: X64_VARIANTS }, 'baseline'],
    ['neon on arm64 without a probe', { arch: 'arm64', present: ['neon'] }, 'neon'],
  ])('takes %s', (_, description, expected) => {
    expect(loadAddonOn(machine(description))).toBe(expected);
  });

  test('never touches a binary that the CPU cannot run', () => {
    const host = machine({ cpu: ['avx2', 'baseline'] });
    expect(loadAddonOn(host)).toBe('avx2');
    expect(host.touched).toEqual(['probe', 'avx2']);
  });
});

describe('EIGENSTAT_VARIANT', () => {
  test.each(['sse9', 'probe', '../avx2'])('refuses the unknown name %s', (requested) => {
    const error = failureOn(machine({ requested }));
    expect(error.code).toBe('ERR_VALUE');
    expect(error.message).toContain(`EIGENSTAT_VARIANT to be one of baseline, avx2, avx512, neon; got '${requested}'`);
  });

  test.each(['avx512', 'neon'])('refuses %s where the CPU cannot run it', (requested) => {
    const host = machine({ requested, cpu: ['avx2', 'baseline'] });
    const error = failureOn(host);
    expect(error.code).toBe('ERR_VALUE');
    expect(error.message).toContain(`this CPU runs (avx2, baseline); got '${requested}'`);
    expect(host.touched).toEqual(['probe']);
  });

  test('does not risk a variant that no probe vouches for', () => {
    const host = machine({ requested: 'avx512', present: X64_VARIANTS });
    expect(failureOn(host).code).toBe('ERR_NATIVE_MISSING');
    expect(host.touched).toEqual(['probe']);
  });

  test('does not put another variant in the place of an absent one', () => {
    const error = failureOn(machine({ requested: 'avx2', present: ['probe', 'avx512', 'baseline'] }));
    expect(error.code).toBe('ERR_NATIVE_MISSING');
    expect(error.message).toContain('EIGENSTAT_VARIANT=avx2');
  });
});

describe('where nothing loads', () => {
  test('names the platform, each failure and the remedy', () => {
    const error = failureOn(machine({ present: ['probe', 'avx2'], broken: ['avx2'] }));
    expect(error.code).toBe('ERR_NATIVE_MISSING');
    expect(error.message).toContain('addon for linux-x64');
    expect(error.message).toContain('avx512.node: not found');
    expect(error.message).toContain('avx2.node: invalid ELF header');
    expect(error.message).toContain('`node "/app/node_modules/eigenstat/scripts/build-from-source.mjs"`');
    expect(error.cause).toHaveProperty('message', 'invalid ELF header');
  });

  test('sends Windows users to a release, and not to a compiler', () => {
    const { message } = failureOn(machine({ platform: 'win32', present: [] }));
    expect(message).toContain('install a release');
    expect(message).not.toContain('build-from-source');
  });
});

describe.runIf(process.platform === 'linux')('the C library', () => {
  const mapping = (path: string) => () => `7f1c2a000000-7f1c2a014000 r--p 00000000 00:2f 1054    ${path}\n`;

  test('is told by the loader that the process has mapped', () => {
    expect(hostPlatform(mapping('/lib/ld-musl-x86_64.so.1'))).toBe('linuxmusl');
    expect(hostPlatform(mapping('/usr/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2'))).toBe('linux');
  });

  test('is found without /proc too', () => {
    expect(hostPlatform(() => undefined)).toBe(hostPlatform());
  });

  test('chooses the folder', () => {
    const { message } = failureOn(machine({ platform: 'linuxmusl', present: [] }));
    expect(message).toContain('prebuilds/linuxmusl-x64/probe.node: not found');
  });

  test('is the same to the build as to the loader', () => {
    expect(basename(dirname(binaryPath('probe')))).toBe(`${hostPlatform()}-${process.arch}`);
  });
});

describe('on this machine', () => {
  const load = (name: string) =>
    createRequire(import.meta.url)(join(root, `prebuilds/${hostPlatform()}-${process.arch}/${name}.node`));

  afterEach(() => vi.unstubAllEnvs());

  test('the built package and lib/ load the variant that was asked for, or else the best', () => {
    const expected = process.env.EIGENSTAT_VARIANT || load('probe').variants[0];
    expect(buildInfo().variant).toBe(expected);
    expect(loadAddon()).toBe(load(expected));
  });

  test('the request comes from the environment', () => {
    vi.stubEnv('EIGENSTAT_VARIANT', 'sse9');
    expect(loadAddon).toThrow("got 'sse9'");
  });

  test.runIf(process.platform === 'linux' && process.arch === 'x64')('the probe agrees with the kernel', () => {
    const flags = readFileSync('/proc/cpuinfo', 'utf8').split(/\s+/);
    const needs = {
      avx512: ['avx2', 'fma', 'avx512f', 'avx512dq', 'avx512vl', 'avx512bw'],
      avx2: ['avx2', 'fma'],
      baseline: [],
    };
    const runnable = Object.entries(needs).filter(([, features]) => features.every((name) => flags.includes(name)));
    expect(load('probe').variants).toEqual(runnable.map(([variant]) => variant));
  });
});
