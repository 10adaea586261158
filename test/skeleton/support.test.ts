// What needs no compiler. test/package/skeleton.test.ts builds a package.
import { buildAddon, loadAddon } from 'eigenstat/addon';
import { expect, test } from 'vitest';
import { parseSignature } from '../../lib/addon/signature.js';
import { scratchFolder } from '../support/scratch.js';

const MANIFEST = { 'package.json': '{ "name": "mine" }' };

test.each([
  ['is not built', {}],
  ['does not load', { 'build/Release/addon.node': 'not a binary' }],
])('loadAddon says what to run where the addon %s', (problem, files) => {
  const message = expect.stringMatching(`^mine: its addon ${problem}[^]*npm run build. in .*eigenstat test-`);
  expect(() => loadAddon(scratchFolder({ ...MANIFEST, ...files }))).toThrow(
    expect.objectContaining({ code: 'ERR_NATIVE_MISSING', message }),
  );
});

test.each([
  [/hold a package\.json/, {}],
  [/hold a binding\.gyp/, MANIFEST],
  [/expected a \.cpp file/, { ...MANIFEST, 'binding.gyp': '' }],
  [/got 'my file\.cpp'/, { ...MANIFEST, 'binding.gyp': '', 'src/my file.cpp': '' }],
  [/got 'deep\/my file\.cpp'/, { ...MANIFEST, 'binding.gyp': '', 'src/deep/a.cpp': '', 'src/deep/my file.cpp': '' }],
])('buildAddon refuses a package: %s', (message, files) => {
  expect(() => buildAddon(scratchFolder(files))).toThrow(message);
});

test.each([
  ['f<double>, a, b', /a plain name; got 'f<double>'/],
  ['f, a, double b', /a plain name; got 'double b'/],
  ['f, a, a', /a name of its own/],
  ['then, a, b', /other than 'then'/],
])('refuses EIGENSTAT_EXPORT(%s)', (names, message) => {
  expect(() => parseSignature(names, '[{"kind":"void"},{"kind":"number"},{"kind":"number"}]')).toThrow(message);
});
