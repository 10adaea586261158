import { Check } from '../checks/check.js';
import { isCallbackCall, refuseExtra } from '../checks/extra-arguments.js';
import { unfilledLayout } from '../matrix/storage.js';
import { asVector, isArrayLike, type VectorLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import type { DistributionFunction } from '../native/distribution-kernels.js';
import { type Family, refusePositional } from './families.js';

/** A function of a number, or of each element of a vector. Its parameters are single numbers. */
export interface Vectorised<Args extends unknown[], Options> {
  (x: number, ...rest: [...Args, options?: Options | undefined]): number;
  (x: VectorLike, ...rest: [...Args, options?: Options | undefined]): Float64Array;
}

/** Makes one of R's d, p and q functions. The first letter of its name says which. */
export function vectorised<Args extends unknown[], Options>(
  name: `${DistributionFunction}${string}`,
  family: Family,
): Vectorised<Args, Options> {
  const which = name[0] as DistributionFunction;
  const what = which === 'q' ? 'p' : 'x';
  const check = new Check(name, what);
  const logOption = which === 'd' ? 'log' : 'logP';
  const known = [...family.options, ...(which === 'd' ? [] : ['lowerTail']), logOption];
  const optionsAt = family.arity + 1;

  const evaluate = (...given: unknown[]): number | Float64Array => {
    const isCallback = optionsAt === 1 && isCallbackCall(given);
    if (!isCallback) refusePositional(check, family, given[optionsAt]);
    refuseExtra(name, optionsAt + 1, given);
    const options = check.options(isCallback ? undefined : given[optionsAt], known);
    const [kind, first, second, third] = family.read(check, given, options);
    const lower = check.flag('lowerTail', options.lowerTail) ?? true;
    const log = check.flag(logOption, options[logOption]) ?? false;
    const x = given[0] === null ? Number.NaN : given[0];

    if (typeof x === 'number') {
      if (which === 'q' && (log ? x > 0 : x < 0 || x > 1)) throw notProbability(check, what, x, log);
      return run(check, 'distributionAt', kind, first, second, third, which, lower, log, x);
    }
    if (!isArrayLike(x)) throw check.mismatch('ERR_TYPE', what, 'a number or an array of numbers', x);
    const values = asVector(check, what, x);
    const { data } = unfilledLayout(check, values.length, 1);
    const bad = run(check, 'distributionOver', kind, first, second, third, which, lower, log, values, data);
    if (bad >= 0) throw notProbability(check, `${what}[${bad}]`, values[bad], log);
    return data;
  };
  return Object.defineProperty(evaluate, 'name', { value: name }) as Vectorised<Args, Options>;
}

function notProbability(check: Check, what: string, value: unknown, isLog: boolean): Error {
  return check.mismatch('ERR_VALUE', what, isLog ? 'the log of a probability, at most 0' : 'from 0 to 1', value);
}
