import { expect, test } from 'vitest';
import { findFaults, readLayers } from '../../scripts/support/layers.mjs';

const LAYERS = readLayers(`
| level | folder | job |
| ---: | --- | --- |
| 3 | \`lib/index.ts\` | |
| 2 | \`lib/high\`, \`lib/higher\` | Uses \`lib/low\`. |
| 1 | \`lib/low\` | |
| 2 | \`native/binding\` | |
| 1 | \`native/core\` | |
`);

const LAWFUL = {
  'lib/index.ts': "export * from './high/a.js';",
  'lib/high/a.ts': "import 'node:fs'; import './b.js'; import { low } from '../low/a.js';",
  'lib/higher/a.ts': '',
  'lib/low/a.ts': "// import '../high/a.js';\nconst generated = `import { lm } from 'eigenstat';`;",
  'native/binding/a.h': '#include <napi.h>\n#include "core/a.h"',
  'native/core/a.h': '#include <Eigen/Core>\n#include <vector>',
};

const faultsWith = (files) => findFaults(LAYERS, new Map(Object.entries({ ...LAWFUL, ...files })));

test('imports may point down, or stay within a layer', () => {
  expect(faultsWith({})).toEqual([]);
});

test.each([
  ['lib/low/b.ts', "import { a } from '../high/a.js';", 'lib/high (level 2) is not below lib/low (level 1)'],
  ['lib/low/b.ts', "import type { A } from '../high/a.js';", 'is not below'],
  ['lib/low/b.ts', "export { a } from '../high/a.js';", 'is not below'],
  ['lib/low/deep/b.ts', "const load = () => import('../../high/a.js');", 'is not below'],
  ['lib/low/b.ts', "import { a } from 'eigenstat';", 'lib/index.ts (level 3) is not below'],
  ['lib/high/b.ts', "import '../higher/a.js';", 'lib/higher (level 2) is not below lib/high (level 2)'],
  ['lib/high/b.ts', "import '../../scripts/build.mjs';", 'that is in no layer'],
  ['lib/new/a.ts', '', 'lib/new/a.ts is in no layer'],
  ['native/core/b.cpp', '#include "binding/a.h"', 'is not below'],
  ['native/core/b.cpp', '#include <binding/a.h>', 'is not below'],
  ['native/core/b.cpp', '#  include "../binding/a.h"', 'is not below'],
  ['native/core/b.cpp', '#include "../../include/eigenstat/addon.h"', 'that is in no layer'],
  ['native/core/b.cpp', '#include <napi.h>', 'may know of Node'],
  ['native/core/b.cpp', '#include "node_api.h"', 'may know of Node'],
  ['native/core/b.cpp', '#include <js_native_api_types.h>', 'may know of Node'],
])('%s may not hold %s', (file, text, reason) => {
  expect(faultsWith({ [file]: text })).toEqual([expect.stringContaining(reason)]);
});

test('the table may not list what is gone', () => {
  const sources = new Map(Object.entries(LAWFUL));
  expect(findFaults([...LAYERS, { path: 'lib/gone', level: 1 }], sources)).toEqual([
    'lib/gone is in the table, but has no source',
  ]);
});
