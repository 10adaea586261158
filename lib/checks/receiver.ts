import { inspect } from 'node:util';
import { isAsyncFunction, isProxy } from 'node:util/types';
import { Check } from './check.js';
import { describe } from './describe.js';
import { refuseExtra } from './extra-arguments.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;

function wrongReceiver(owner: string, member: string, receiver: unknown): Error {
  const got = isProxy(receiver) ? 'a Proxy' : describe(receiver);
  const hint = receiver === undefined ? `. Pass on (...args) => object.${member}(...args), not the method alone` : '';
  return new Check(`${owner}.${member}`).error(
    'ERR_TYPE',
    `expected this to be a ${owner} that eigenstat made; got ${got}${hint}`,
  );
}

/** The number of parameters of each method whose `length` is too small, because a parameter has a default. */
type Arities = Readonly<Record<string, number>>;

/**
 * A method's number of parameters, and a function that checks a call with more. That function takes its arguments
 * spread, so that V8 allocates no array for the usual calls, which never reach it.
 */
function limitOf(owner: string, key: string | symbol, method: Method, arities: Arities): [number, Method] {
  // A method named by a symbol is called by the runtime, whose arguments must not be refused.
  if (typeof key === 'symbol') return [Number.POSITIVE_INFINITY, () => undefined];
  const arity = Object.hasOwn(arities, key) ? arities[key] : method.length;
  return [arity, (...args) => refuseExtra(`${owner}.${key}`, arity, args)];
}

function named(guarded: Method, name: string, { length }: Method): Method {
  return Object.defineProperties(guarded, { name: { value: name }, length: { value: length } });
}

/** Makes a class's own static methods refuse arguments beyond their parameters. `guardMethods` does this too. */
export function guardStatics(owner: string, type: object, arities: Arities = {}): void {
  for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
    if (typeof method !== 'function') continue;
    const [arity, refuse] = limitOf(owner, key, method, arities);
    const guarded: Method = function (...args) {
      if (args.length > arity) refuse(...args);
      return method.apply(this, args);
    };
    const rejecting: Method = async function (...args) {
      return await guarded.apply(this, args);
    };
    Object.defineProperty(type, key, { value: named(isAsyncFunction(method) ? rejecting : guarded, key, method) });
  }
}

/**
 * Makes a class's own methods refuse arguments beyond their parameters. They and its getters also refuse a `this` that
 * is no instance, as when one is passed as a callback. `console.log` shows only `owner` for such an object, since it
 * also inspects prototypes.
 * @param isInstance Tests for a private member, which no copy or proxy has.
 */
export function guardMethods(
  owner: string,
  prototype: object,
  isInstance: (value: object) => boolean,
  arities: Arities = {},
): void {
  const guard = (key: string | symbol, method: Method): Method => {
    const name = typeof key === 'string' ? key : String(key.description);
    const [arity, refuse] = limitOf(owner, key, method, arities);
    const guarded: Method = function (...args) {
      if (typeof this === 'object' && this !== null && isInstance(this)) {
        if (args.length > arity) refuse(...args);
        return method.apply(this, args);
      }
      if (key === inspect.custom) return owner;
      throw wrongReceiver(owner, name, this);
    };
    return named(guarded, name, method);
  };
  for (const key of Reflect.ownKeys(prototype)) {
    if (key === 'constructor' || key === Symbol.toStringTag) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    Object.defineProperty(prototype, key, get ? { get: guard(key, get) } : { value: guard(key, value) });
  }
  guardStatics(owner, prototype.constructor, arities);
}
