import { Check, MAX_SIZE } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import * as families from '../distributions/families.js';
import type { GammaOptions, NormalOptions, RateOptions, UniformOptions } from '../distributions/options.js';
import { allocateIndices, unfilledLayout } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { GENERATOR_STATE_LENGTH, type Variate } from '../native/distribution-kernels.js';

/** How `sample` draws. */
export interface SampleOptions {
  /** How many to draw; all `n` by default. */
  size?: number | undefined;
  /** Whether an index may be drawn again; `false` by default. */
  replace?: boolean | undefined;
}

/**
 * One stream of random numbers, from which each function draws the next `n` values. It is not cryptographically secure.
 */
export interface Rng {
  /** Uniform values, the same as R's. */
  runif(n: number, options?: UniformOptions): Float64Array;
  /** Normal values, the same as R's. */
  rnorm(n: number, options?: NormalOptions): Float64Array;
  /** Indices from 0 to `n` − 1: the results of R's `sample.int`, minus one. By default, a permutation. */
  sample(n: number, options?: SampleOptions): Int32Array;
  /** Exponential values. */
  rexp(n: number, options?: RateOptions): Float64Array;
  /** Gamma values. */
  rgamma(n: number, shape: number, options?: GammaOptions): Float64Array;
  /** Beta values. */
  rbeta(n: number, shape1: number, shape2: number): Float64Array;
  /** Chi-squared values. */
  rchisq(n: number, df: number): Float64Array;
  /** Values of Student's t. */
  rt(n: number, df: number): Float64Array;
  /** Binomial counts. */
  rbinom(n: number, size: number, prob: number): Float64Array;
  /** Poisson counts. */
  rpois(n: number, lambda: number): Float64Array;
}

type Draw = (state: Int32Array, given: unknown[]) => Float64Array;

/** @param adapt Gives the kernel's two parameters from the distribution's, and refuses what cannot be drawn from. */
function drawing(
  name: string,
  variate: Variate,
  family: families.Family,
  adapt: (check: Check, first: number, second: number) => [number, number] = (_, ...both) => both,
): Draw {
  const check = new Check(name);
  const hasOptions = family.options.length > 0;
  return (state, given) => {
    families.refusePositional(check, family, given[family.arity + 1]);
    refuseExtra(name, family.arity + (hasOptions ? 2 : 1), given);
    const n = check.size('n', given[0]);
    const options = check.options(hasOptions ? given[family.arity + 1] : undefined, family.options);
    const [, first, second] = family.read(check, given, options);
    const parameters = adapt(check, first, second);
    const { data } = unfilledLayout(check, n, 1);
    run(check, 'drawVariates', state, variate, ...parameters, data);
    return data;
  };
}

const finite = (check: Check, what: string, value: number): number =>
  families.parameter(check, what, value, families.FINITE_NOT_NEGATIVE);

const runif = drawing('runif', 'unif', families.UNIFORM);
const rnorm = drawing('rnorm', 'norm', families.NORMAL, (check, mean, sd) => [mean, finite(check, 'sd', sd)]);
const rexp = drawing('rexp', 'gamma', families.EXPONENTIAL, (check, rate) => {
  if (rate === 0) throw check.mismatch('ERR_VALUE', 'rate', 'above 0', rate);
  return [1, 1 / rate];
});
const rgamma = drawing('rgamma', 'gamma', families.GAMMA);
const rbeta = drawing('rbeta', 'beta', families.BETA);
const rchisq = drawing('rchisq', 'gamma', families.CHI_SQUARE, (check, shape, scale) => [
  finite(check, 'df', 2 * shape) / 2,
  scale,
]);
const rt = drawing('rt', 't', families.T);
const rbinom = drawing('rbinom', 'binom', families.BINOMIAL);
const rpois = drawing('rpois', 'pois', families.POISSON, (check, lambda) => [finite(check, 'lambda', lambda), 0]);

function sample(state: Int32Array, given: unknown[]): Int32Array {
  refuseExtra('sample', 2, given);
  const check = new Check('sample');
  const n = check.size('n', given[0]);
  const options = check.options(given[1], ['size', 'replace']);
  const size = options.size === undefined ? n : check.size('size', options.size);
  const replace = check.flag('replace', options.replace) ?? false;
  if (size > 0 && n === 0) throw check.mismatch('ERR_VALUE', 'size', '0, since n is 0', size);
  if (size > n && !replace)
    throw check.mismatch('ERR_VALUE', 'size', `at most n, which is ${n}, unless replace is true`, size);
  const indices = allocateIndices(check, size);
  run(check, 'drawSample', state, n, replace, indices);
  return indices;
}

/**
 * A generator of random numbers. Its `runif`, `rnorm` and `sample` give what R gives after `set.seed(seed)`. The others
 * have R's distributions, but not its values, and after one of them the generator's later numbers no longer match R's.
 * @param seed An integer from −(2³¹ − 1) to 2³¹ − 1, as in R.
 * @example
 * rng(1).sample(5); // Int32Array [0, 3, 2, 4, 1]
 */
export function rng(seed: number): Rng;
export function rng(...args: unknown[]): Rng {
  refuseExtra('rng', 1, args);
  const check = new Check('rng');
  const state = new Int32Array(GENERATOR_STATE_LENGTH);
  run(check, 'seedGenerator', check.integer('seed', args[0], -MAX_SIZE, MAX_SIZE), state);
  return {
    runif: (...given) => runif(state, given),
    rnorm: (...given) => rnorm(state, given),
    sample: (...given) => sample(state, given),
    rexp: (...given) => rexp(state, given),
    rgamma: (...given) => rgamma(state, given),
    rbeta: (...given) => rbeta(state, given),
    rchisq: (...given) => rchisq(state, given),
    rt: (...given) => rt(state, given),
    rbinom: (...given) => rbinom(state, given),
    rpois: (...given) => rpois(state, given),
  };
}
