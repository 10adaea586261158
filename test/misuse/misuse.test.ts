// TEST_SEED draws other cases, TEST_RUNS sets how many a typical function gets, and TEST_ONLY is a pattern for their names.
import { expect, test } from 'vitest';
import { supervise } from './supervise.js';

test.each([
  ['every public function', 'library-campaign.mjs'],
  ['every function of the addon', 'addon-campaign.mjs'],
])(
  '%s returns, or refuses with a documented code, whatever it is given',
  async (_, script) => {
    const { faults, refused, returned } = await supervise(script);
    if (faults.length > 0)
      expect.fail(`${faults.length} faults with seed ${process.env.TEST_SEED ?? 1}:\n\n${faults.join('\n\n')}`);
    // Spoiling that always stopped at the first check, or never did, would show little.
    expect(Math.min(refused, returned) / (refused + returned)).toBeGreaterThan(0.1);
  },
  // The supervisor ends a case that hangs.
  0,
);
