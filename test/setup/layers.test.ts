import { describe, expect, test } from 'vitest';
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
  'native/core/runtime/platform/a.cpp': '#include <unistd.h>',
  'native/core/runtime/eigen_internals.h': 'using Eigen::internal::pabs;',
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
  ['native/core/b.cpp', '#include <sys/mman.h>', "may include a system's headers"],
  ['native/binding/b.cpp', '#include <windows.h>', "may include a system's headers"],
  ['native/core/b.cpp', 'using Eigen::internal::pabs;', 'only native/core/runtime/eigen_internals.h may'],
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

describe('nested folders', () => {
  const NESTED = readLayers(`
| 4 | \`lib/models\` | |
| 3 | \`lib/models/kinds/*\` | |
| 2 | \`lib/models/kinds/base\`, \`lib/models/inference\` | |
| 1 | \`lib/models/core\` | |
`);
  const MODELS = {
    'lib/models/open.ts': "import './kinds/lm/fit.js'; import './kinds/list.js'; import './core/fit.js';",
    'lib/models/kinds/list.ts': "import './lm/fit.js'; import './glm/fit.js';",
    'lib/models/kinds/lm/fit.ts': "import './deep/a.js'; import '../base/a.js'; import '../../inference/wald.js';",
    'lib/models/kinds/glm/fit.ts': "import '../../core/fit.js';",
    'lib/models/kinds/base/a.ts': '',
    'lib/models/inference/wald.ts': "import '../core/fit.js';",
    'lib/models/core/fit.ts': '',
  };
  const faultsOf = (files: Record<string, string>, layers = NESTED): string[] =>
    findFaults(layers, new Map(Object.entries({ ...MODELS, ...files })));

  test('a file belongs to the longest path that holds it, whatever the order of the rows', () => {
    expect(faultsOf({})).toEqual([]);
    expect(faultsOf({}, NESTED.toReversed())).toEqual([]);
  });

  test('a new subfolder of a row with * needs no row', () => {
    expect(faultsOf({ 'lib/models/kinds/cox/fit.ts': "import '../../core/fit.js';" })).toEqual([]);
  });

  test.each([
    ['core/a.ts', '../kinds/lm/fit.js', 'lib/models/kinds/lm (level 3) is not below lib/models/core (level 1)'],
    ['inference/a.ts', '../kinds/glm/fit.js', 'lib/models/kinds/glm (level 3) is not below lib/models/inference'],
    ['core/a.ts', '../kinds/list.js', 'lib/models (level 4) is not below lib/models/core'],
    ['kinds/glm/a.ts', '../lm/fit.js', 'lib/models/kinds/lm (level 3) is not below lib/models/kinds/glm (level 3)'],
    ['kinds/base/b.ts', '../lm/fit.js', 'is not below lib/models/kinds/base (level 2)'],
  ])('%s may not import %s', (file, target, reason) => {
    expect(faultsOf({ [`lib/models/${file}`]: `import '${target}';` })).toEqual([expect.stringContaining(reason)]);
  });

  test('a row with * needs a subfolder', () => {
    expect(faultsOf({}, [...NESTED, { path: 'lib/models/core/*', level: 1 }])).toEqual([
      'lib/models/core/* is in the table, but has no source',
    ]);
  });
});
