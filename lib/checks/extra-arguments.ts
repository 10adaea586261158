import { isMap, isSet } from 'node:util/types';
import { Check } from './check.js';
import { describe } from './describe.js';

/**
 * Functions that are often called with arguments that they ignore: `JSON.stringify` passes a key to `toJSON`, and an
 * event or a promise passes its value to `close`. They refuse an extra argument only if it is an options object.
 */
const IGNORES_EXTRA_VALUES = /(^|\.)(toJSON|toString|close|dispose|buildInfo|eigenVersion)$/;

/** The keys of an object literal, of any realm. */
function optionNames(value: unknown): string[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null ? Object.keys(value) : undefined;
}

/** Whether the arguments end in (value, key, collection), as `map`, `forEach` and `reduce` give them to a callback. */
export function isCallbackCall(args: ArrayLike<unknown>): boolean {
  if (args.length < 3) return false;
  const [value, key, collection] = Array.from(args).slice(-3);
  if (isMap(collection) || isSet(collection)) return collection.has(key);
  if (typeof collection !== 'object' || collection === null) return false;
  if (typeof key !== 'number' && typeof key !== 'string') return false;
  const member = Object.getOwnPropertyDescriptor(collection, key);
  return member !== undefined && Object.is(member.value, value);
}

/** Whether the arguments may be the (value, index) that `Array.from` and iterators give to a callback. */
function isIndexedCall(arity: number, args: ArrayLike<unknown>): boolean {
  return args.length === 2 && Number.isInteger(args[1]) && (arity === 1 || args[0] === undefined);
}

function inspectExtra(name: string, arity: number, args: ArrayLike<unknown>): void {
  if (isCallbackCall(args) || isIndexedCall(arity, args)) return;
  const wanted = arity === 0 ? 'no arguments' : `at most ${arity} argument${arity === 1 ? '' : 's'}`;
  for (let k = arity; k < args.length; k++) {
    const value = args[k];
    const options = optionNames(value);
    if (value === undefined || value === null || options?.length === 0) continue;
    const place = arity === 0 ? '' : ` as argument ${k + 1}`;
    if (options !== undefined)
      throw new Check(name).error('ERR_VALUE', `expected ${wanted}; got the option ${describe(options[0])}${place}`);
    if (!IGNORES_EXTRA_VALUES.test(name))
      throw new Check(name).error('ERR_TYPE', `expected ${wanted}; got ${describe(value)}${place}`);
  }
}

/**
 * Refuses what a public function is given beyond its parameters, since `aic({ k: 3 })` or `log(2)` would otherwise give
 * the default's result without a word. `undefined`, `null`, `{}` and a callback's index and collection pass.
 * @param arity The number of parameters, options included.
 */
export function refuseExtra(name: string, arity: number, args: ArrayLike<unknown>): void {
  if (args.length > arity) inspectExtra(name, arity, args);
}

/** `f`, refusing arguments beyond its parameters, none of which may have a default. For a result's own functions. */
export function refusingExtra<Args extends unknown[], Result>(
  name: string,
  f: (...args: Args) => Result,
): (...args: Args) => Result {
  const arity = f.length;
  return (...args) => {
    refuseExtra(name, arity, args);
    return f(...args);
  };
}
