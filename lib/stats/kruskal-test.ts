import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Data } from '../data/table.js';
import { pchisq } from '../distributions/index.js';
import { rankSums } from './rank.js';
import { type TestResult, testResult } from './test-result.js';
import { FORMULA_OPTIONS, type FormulaRowOptions, readVariables } from './variables.js';

/**
 * The Kruskal–Wallis test that several groups have the same location, as R's `kruskal.test`.
 * @example
 * kruskalTest('breaks ~ tension', warpbreaks).pValue; // 0.004496
 */
export function kruskalTest(formula: string, data: Data, options?: FormulaRowOptions | undefined): TestResult {
  refuseExtra('kruskalTest', 3, arguments);
  const check = new Check('kruskalTest', 'data');
  const shape = { examples: "'y ~ group'", needsResponse: true, groups: [1, 1] } as const;
  const { response, groups, warnings } = readVariables(
    check,
    formula,
    data,
    check.options(options, FORMULA_OPTIONS),
    shape,
  );
  const { name, values } = response as NonNullable<typeof response>;
  const [{ name: by, codes, levels }] = groups;
  const grouped = codes.includes(-1) ? values.map((value, row) => (codes[row] < 0 ? Number.NaN : value)) : values;
  const { sizes, sums, ties } = rankSums(check, grouped, codes, levels.length);
  const present = levels.filter((_, code) => sizes[code] > 0);
  if (present.length < 2)
    throw check.error(
      'ERR_DATA',
      `expected ${name} to have values in at least 2 levels of ${by}; got ${present.length}`,
    );

  const n = sizes.reduce((total, size) => total + size);
  // Centre the rank sums on their expectation, since the usual formula subtracts two numbers near 3n.
  const spread = sizes.reduce(
    (total, size, code) => total + (size && (sums[code] - (size * (n + 1)) / 2) ** 2 / size),
    0,
  );
  const statistic = (12 * spread) / (n * (n + 1) - ties / (n - 1));
  const df = present.length - 1;
  return testResult(
    {
      method: 'Kruskal-Wallis rank sum test',
      dataName: `${name} by ${by}`,
      statistic: ['Kruskal-Wallis chi-squared', statistic],
      parameters: [['df', df]],
      pValue: pchisq(statistic, df, { lowerTail: false }),
      warnings,
    },
    present,
  );
}
