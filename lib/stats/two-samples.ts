// The two ways to call a test of one or two samples: with the samples, or with a formula and data.

import { Check, type Unchecked } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { scratchNumbers } from '../data/scratch.js';
import type { Data } from '../data/table.js';
import { run } from '../native/call.js';
import { type Hypothesis, readHypothesis, TEST_OPTIONS, type TestOptions, type TestResult } from './test-result.js';
import { readValues, requireSameLength } from './values.js';
import { FORMULA_OPTIONS, type FormulaOptions, type FormulaRowOptions, readVariables } from './variables.js';

const MAX_LEVELS_LISTED = 5;

/** A test of one sample or of two. */
export interface TwoSampleTest<Sample, Options> {
  /** For one sample, give `undefined` as `y`. */
  (x: Sample, y?: Sample | undefined, options?: (TestOptions & Options) | undefined): TestResult;
  /** Takes the formula 'y ~ 1', or 'y ~ group' for a group with two levels. The first level takes the place of `x`. */
  (formula: string, data: Data, options?: (TestOptions & Options & FormulaRowOptions) | undefined): TestResult;
}

export interface NamedSample {
  /** For messages. */
  readonly what: string;
  readonly given: unknown;
}

export interface Samples {
  readonly x: NamedSample;
  readonly y: NamedSample | undefined;
  readonly dataName: string;
  readonly groups?: readonly string[];
  /** Warnings from reading the samples. The test appends its own. */
  readonly warnings: string[];
}

function samplesByFormula(check: Check, formula: string, data: unknown, options: FormulaOptions): Samples {
  const shape = { examples: "'y ~ group' or 'y ~ 1'", needsResponse: true, groups: [0, 1] } as const;
  const { response, groups, warnings } = readVariables(check, formula, data, options, shape);
  const { name, values } = response as NonNullable<typeof response>;
  if (groups.length === 0) return { x: { what: name, given: values }, y: undefined, dataName: name, warnings };
  const [{ name: by, codes, levels }] = groups;
  if (levels.length !== 2) {
    const listed = levels.slice(0, MAX_LEVELS_LISTED).map(describe).join(', ');
    const more = levels.length > MAX_LEVELS_LISTED ? ', …' : '';
    const remedy = levels.length > 2 ? '. A subset can choose two' : '';
    throw check.error(
      'ERR_DATA',
      `expected ${by} to have 2 levels; got ${levels.length}${listed && ': '}${listed}${more}${remedy}`,
    );
  }
  const [x, y] = levels.map((level, code) => {
    const room = scratchNumbers(check, values.length);
    const count = run(check, 'valuesOfGroup', values, codes, code, room);
    return { what: `${name} in group ${describe(level)}`, given: room.subarray(0, count) };
  });
  return { x, y, dataName: `${name} by ${by}`, groups: levels, warnings };
}

interface TwoSampleCall<Option extends string> {
  readonly samples: Samples;
  readonly options: Unchecked<Option>;
  readonly hypothesis: Hypothesis;
}

function readCall<Option extends string>(
  check: Check,
  [x, y, givenOptions]: readonly unknown[],
  own: readonly Option[],
): TwoSampleCall<Option> {
  const known = [...TEST_OPTIONS, ...own];
  const options = check.options(givenOptions, [...known, ...FORMULA_OPTIONS]);
  const hypothesis = readHypothesis(check, options);
  if (typeof x === 'string') return { samples: samplesByFormula(check, x, y, options), options, hypothesis };

  const misplaced = FORMULA_OPTIONS.find((name) => options[name] !== undefined);
  if (misplaced !== undefined) throw check.error('ERR_VALUE', `expected ${misplaced} only with a formula; got samples`);
  const stray = typeof y === 'object' && y !== null ? known.find((name) => Object.hasOwn(y, name)) : undefined;
  if (stray !== undefined && !('mean' in (y as object)))
    throw check.error(
      'ERR_TYPE',
      `expected y to be a sample; got the option '${stray}'. For one sample, call ${check.name}(x, undefined, options)`,
    );
  const second = y === undefined ? undefined : { what: 'y', given: y };
  const samples = { x: { what: 'x', given: x }, y: second, dataName: second ? 'x and y' : 'x', warnings: [] };
  return { samples, options, hypothesis };
}

/** Makes the public function, which takes the options `own` besides those of every test. */
export function twoSampleTest<Option extends string>(
  name: string,
  own: readonly Option[],
  test: (check: Check, call: TwoSampleCall<Option>) => TestResult,
): (...args: unknown[]) => TestResult {
  const check = new Check(name, 'x');
  const call = (...args: unknown[]): TestResult => {
    refuseExtra(name, 3, args);
    return test(check, readCall(check, args, own));
  };
  return Object.defineProperty(call, 'name', { value: name });
}

export function valuesOf(check: Check, { warnings }: Samples, { what, given }: NamedSample): Float64Array {
  return readValues(check, what, given, warnings);
}

/** x − y, for the option `paired`. */
export function pairedDifferences(check: Check, samples: Samples): Float64Array {
  if (samples.y === undefined || samples.groups !== undefined) {
    const remedy = "Give x and y, or a formula for the differences, such as 'after - before ~ 1', without paired";
    const got = samples.groups ? 'groups, which do not say which rows belong together' : 'one sample';
    throw check.error('ERR_VALUE', `expected two samples for paired; got ${got}. ${remedy}`);
  }
  const [x, y] = [valuesOf(check, samples, samples.x), valuesOf(check, samples, samples.y)];
  requireSameLength(check, 'x and y, which are paired,', x, y);
  const differences = scratchNumbers(check, x.length);
  for (let i = 0; i < x.length; i++) differences[i] = x[i] - y[i];
  return differences;
}
