import { Check, type Unchecked } from '../checks/check.js';
import { listChoices } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { pnorm, pt, qnorm, qt } from '../distributions/index.js';
import { formatPower } from '../print/htest.js';
import { formatNumber } from '../print/numbers.js';
import { printable } from '../print/printable.js';
import { findRoot } from './root.js';
import { readShare } from './test-result.js';
import { type Numeric, readNumeric } from './values.js';

/** The settings that `powerTTest` and `powerPropTest` share. */
export interface PowerDesign {
  /** The size of each group. */
  n?: Numeric | undefined;
  /** The chance of a significant result in the direction of the true effect. */
  power?: number | undefined;
  /** The significance level; 0.05 by default. */
  sigLevel?: number | undefined;
  /** The alternative hypothesis; 'two.sided' by default. */
  alternative?: 'two.sided' | 'one.sided' | undefined;
}

/** What `powerTTest` takes: two of `n`, `delta` and `power`. */
export interface PowerTDesign extends PowerDesign {
  /** The true difference of the means. */
  delta?: Numeric | undefined;
  /** The standard deviation; 1 by default. */
  sd?: Numeric | undefined;
  /** The kind of t test; 'two.sample' by default. */
  type?: 'two.sample' | 'one.sample' | 'paired' | undefined;
}

/** What `powerPropTest` takes: `p1`, and two of `n`, `p2` and `power`. */
export interface PowerPropDesign extends PowerDesign {
  /** The probability of success in the first group. */
  p1: Numeric;
  /** The probability of success in the second group. If it is left out, the solution above `p1` is returned. */
  p2?: Numeric | undefined;
}

const DESIGN = ['n', 'power', 'sigLevel', 'alternative'] as const;
const EACH_GROUP = 'n is number in *each* group';
const T_TYPES = {
  'two.sample': { title: 'Two-sample', groups: 2, note: EACH_GROUP },
  'one.sample': { title: 'One-sample', groups: 1, note: undefined },
  paired: { title: 'Paired', groups: 1, note: 'n is number of *pairs*, sd is std.dev. of *differences* within pairs' },
};
/** Where a search for a size or an effect gives up. */
const SEARCH_LIMIT = 1e300;
/**
 * A t test needs two in a group, but for a large effect R's search goes below that. Any nearer to 1, the critical t
 * overflows.
 */
const MIN_T_SIZE = 1.05;

interface Design {
  readonly n: number | undefined;
  readonly power: number | undefined;
  readonly sigLevel: number;
  readonly alternative: string;
  /** The significance level in the one tail that counts towards the power. */
  readonly alpha: number;
}

function readAbove(check: Check, what: string, value: unknown, bound: number): number {
  const number = readNumeric(check, what, value);
  if (number > bound) return number;
  throw check.mismatch('ERR_VALUE', what, `above ${bound}`, value);
}

function readDesign(check: Check, given: Unchecked<string>, effect: string, minN: number): Design {
  const unknown = ['n', effect, 'power'].filter((name) => given[name] === undefined);
  if (unknown.length !== 1) {
    const got = unknown.length === 0 ? 'all three' : `no ${listChoices(unknown)}`;
    throw check.error('ERR_VALUE', `expected two of n, ${effect} and power, to solve for the third; got ${got}`);
  }
  const sigLevel = given.sigLevel === undefined ? 0.05 : readShare(check, 'sigLevel', given.sigLevel);
  const alternative = check.choice('alternative', given.alternative, ['two.sided', 'one.sided']) ?? 'two.sided';
  return {
    n: given.n === undefined ? undefined : readAbove(check, 'n', given.n, minN),
    power: given.power === undefined ? undefined : readShare(check, 'power', given.power),
    sigLevel,
    alternative,
    alpha: alternative === 'two.sided' ? sigLevel / 2 : sigLevel,
  };
}

/** The value of `what`, from `least` to `most`, at which the rising `powerAt` reaches `power`. */
function solve(
  check: Check,
  what: string,
  powerAt: (value: number) => number,
  power: number,
  least: number,
  most: number,
): number {
  const outOfReach = (relation: string, end: number): Error =>
    check.error(
      'ERR_VALUE',
      `expected a power that some ${what} gives, ${relation} ${formatNumber(powerAt(end), 4)}; got ${power}`,
    );
  if (powerAt(least) > power) throw outOfReach('at least', least);
  let [low, high] = [least, Math.min(most, least + 1)];
  while (!(powerAt(high) >= power)) {
    if (high === most) throw outOfReach('at most', most);
    [low, high] = [high, Math.min(most, 4 * high)];
  }
  return findRoot((value) => powerAt(value) - power, low, high);
}

/**
 * The power of a t test, as R's `power.t.test`. Solves for whichever of `n`, `delta` and `power` is left out.
 * @example
 * Math.ceil(powerTTest({ delta: 0.5, sd: 2, power: 0.8 }).n); // 253 in each group
 */
export function powerTTest(given: PowerTDesign): { n: number; delta: number; power: number } {
  refuseExtra('powerTTest', 1, arguments);
  const check = new Check('powerTTest');
  const fields = check.options(given, [...DESIGN, 'delta', 'sd', 'type']);
  const design = readDesign(check, fields, 'delta', 1);
  const sd = fields.sd === undefined ? 1 : readAbove(check, 'sd', fields.sd, 0);
  const { title, groups, note } =
    T_TYPES[check.choice('type', fields.type, ['two.sample', 'one.sample', 'paired']) ?? 'two.sample'];
  const powerAt = (n: number, effect: number): number => {
    const df = groups * (n - 1);
    return pt(-qt(design.alpha, df), df, { ncp: Math.sqrt(n / groups) * effect, lowerTail: false });
  };
  let { n, power } = design;
  let delta = fields.delta === undefined ? undefined : readNumeric(check, 'delta', fields.delta);
  if (delta !== undefined && design.alternative === 'two.sided') delta = Math.abs(delta);
  if (n === undefined && !((delta as number) > 0))
    throw check.mismatch('ERR_VALUE', 'delta', 'above 0, to solve for n', delta);
  n ??= solve(check, 'n', (size) => powerAt(size, (delta as number) / sd), power as number, MIN_T_SIZE, SEARCH_LIMIT);
  delta ??= sd * solve(check, 'delta', (effect) => powerAt(n, effect), power as number, 0, SEARCH_LIMIT);
  power ??= powerAt(n, delta / sd);
  const shown = Object.entries({ n, delta, sd, 'sig.level': design.sigLevel, power, alternative: design.alternative });
  return printable({ n, delta, power }, () => formatPower(`${title} t test power calculation`, shown, note));
}

/**
 * The power of a comparison of two proportions, as R's `power.prop.test`. Solves for whichever of `n`, `p2` and `power`
 * is left out.
 * @example
 * Math.ceil(powerPropTest({ p1: 0.1, p2: 0.12, power: 0.9 }).n); // 5142 in each group
 */
export function powerPropTest(given: PowerPropDesign): { n: number; p2: number; power: number } {
  refuseExtra('powerPropTest', 1, arguments);
  const check = new Check('powerPropTest');
  const fields = check.options(given, [...DESIGN, 'p1', 'p2']);
  const design = readDesign(check, fields, 'p2', 0);
  const readProbability = (what: 'p1' | 'p2'): number => {
    const p = readNumeric(check, what, fields[what]);
    if (p >= 0 && p <= 1) return p;
    throw check.mismatch('ERR_VALUE', what, 'from 0 to 1', p);
  };
  const p1 = readProbability('p1');
  const powerAt = (n: number, p: number): number => {
    if (p === p1) return design.alpha;
    const underNull = Math.sqrt((p1 + p) * (1 - (p1 + p) / 2));
    return pnorm(
      (Math.sqrt(n) * Math.abs(p1 - p) + qnorm(design.alpha) * underNull) / Math.sqrt(p1 * (1 - p1) + p * (1 - p)),
    );
  };
  let { n, power } = design;
  let p2 = fields.p2 === undefined ? undefined : readProbability('p2');
  if (n === undefined && p2 === p1) throw check.mismatch('ERR_VALUE', 'p2', 'other than p1, to solve for n', p2);
  n ??= solve(check, 'n', (size) => powerAt(size, p2 as number), power as number, 0, SEARCH_LIMIT);
  p2 ??= solve(check, 'p2', (p) => powerAt(n, p), power as number, p1, 1);
  power ??= powerAt(n, p2);
  const shown = Object.entries({ n, p1, p2, 'sig.level': design.sigLevel, power, alternative: design.alternative });
  const title = 'Two-sample comparison of proportions power calculation';
  return printable({ n, p2, power }, () => formatPower(title, shown, EACH_GROUP));
}
