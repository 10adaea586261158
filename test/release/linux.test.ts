import { describe, expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/cross/link.mjs';
import { llvm } from '../../scripts/cross/tools.mjs';
import { neededVersions, notIn } from '../package/libraries.js';
import { binariesOf, captures, OF_C_LIBRARY, symbols, useUnpacked } from './unpacked.js';

const pathOf = useUnpacked();

describe.each(binariesOf('linux-x64', 'linux-arm64', 'linuxmusl-x64'))('%s', (binary) => {
  const describeIt = () => llvm('readelf', '--file-header', '--sections', '--dynamic', pathOf(binary));

  test('is for its CPU, is stripped, and stays loaded', () => {
    const text = describeIt();
    expect(text).toMatch(binary.includes('arm64') ? /Machine: +AArch64/ : /Machine: .*X86-64/);
    expect(text).not.toMatch(/\.symtab|\.debug_/);
    expect(text).toContain('NODELETE');
  });

  test('exports only the entry points of an addon', () => {
    const exported = symbols('--dynamic', '--defined-only', pathOf(binary));
    // Node would take a second C++ library's names for those of its own.
    expect(exported).toEqual(ENTRY_POINTS);
  });

  test.skipIf(binary.includes('probe'))("uses the system's C library", () => {
    const imported = symbols('--dynamic', '--undefined-only', pathOf(binary)).map((name) => name.split('@')[0]);
    expect(imported).toEqual(expect.arrayContaining(OF_C_LIBRARY));
  });

  test.runIf(binary.includes('musl'))('needs nothing but musl', () => {
    expect(captures(describeIt(), /Shared library: \[(.*)\]/g)).toEqual(['libc.so']);
  });

  test.skipIf(/musl|probe/.test(binary))('needs nothing but glibc 2.28', () => {
    const versions = neededVersions(pathOf(binary));
    expect(versions).not.toEqual([]);
    expect(notIn('GLIBC_2.28', versions)).toEqual([]);
  });
});
