// `npm run test:windows` runs these binaries. wine would not notice a library that only it has.
import { expect, test } from 'vitest';
import { ENTRY_POINTS } from '../../scripts/cross/link.mjs';
import { llvm } from '../../scripts/cross/tools.mjs';
import { binariesOf, captures, OF_C_LIBRARY, useUnpacked } from './unpacked.js';

const pathOf = useUnpacked();

test.each(binariesOf('win32-x64'))('%s is stripped, and needs only what Windows 10 has, not node.exe', (binary) => {
  const text = llvm('readobj', '--file-headers', '--coff-imports', '--coff-exports', pathOf(binary));
  expect(text).toMatch(/Machine: IMAGE_FILE_MACHINE_AMD64.*SymbolCount: 0\n/s);
  expect(captures(text, /Export \{\n.*\n +Name: (\w+)/g).sort()).toEqual(ENTRY_POINTS);
  if (!binary.includes('probe')) expect(captures(text, /Symbol: (\w+)/g)).toEqual(expect.arrayContaining(OF_C_LIBRARY));
  const libraries = captures(text, /Import \{\n +Name: (\S+)/g);
  expect(libraries).toContain('KERNEL32.dll');
  expect(libraries.filter((name) => !/^(kernel32|ntdll|api-ms-win-crt-[\w-]+)\.dll$/i.test(name))).toEqual([]);
});
