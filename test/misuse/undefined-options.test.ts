import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { modelMatrix } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectRefusal } from '../support/assertions.js';
import { slowdown } from '../support/pace.mjs';
import { scratchFolder } from '../support/scratch.js';

/** The type checker reads the whole library, which can take over a minute on a busy machine. */
const TIMEOUT = 300_000 * slowdown;

const data = { g: ['a', 'b', 'c'] };

test(
  'every optional field that the types declare means the same when undefined as when left out',
  () => {
    const script = fileURLToPath(new URL('undefined-options.mjs', import.meta.url));
    const { tried, untried, faults } = JSON.parse(
      execFileSync(process.execPath, [script], { cwd: scratchFolder(), encoding: 'utf8' }),
    );
    expect(faults).toEqual([]);
    // No value has this type. It restates the signature of Matrix's `add`, which is tried.
    const restated = 'Elementwise(options).out';
    // These follow any number of models, or lie within another option. test/models/selection tries them.
    const unreached = ['anova(models)[1].test', 'Step(options).scope.lower', 'Step(options).scope.upper'];
    expect(untried).toEqual([restated, ...unreached]);
    expect(tried).toBeGreaterThan(90);
  },
  TIMEOUT,
);

test("so does a factor's entry in contrasts", () => {
  expect(modelMatrix('~ g', data, { contrasts: { g: undefined } })).toEqual(modelMatrix('~ g', data));
});

test('a misspelled name is refused whatever its value', () => {
  expectRefusal(() => modelMatrix('~ g', data, { subst: undefined }), 'ERR_VALUE', "unknown option 'subst'");
  expectRefusal(() => modelMatrix('~ g', data, { contrasts: { h: undefined } }), 'ERR_VALUE', "got 'h'");
});
