import { inspect } from 'node:util';
import { isProxy } from 'node:util/types';
import { Check } from './check.js';
import { describe } from './describe.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;

function wrongReceiver(owner: string, member: string, receiver: unknown): Error {
  const got = isProxy(receiver) ? 'a Proxy' : describe(receiver);
  const hint = receiver === undefined ? `. Pass on (...args) => object.${member}(...args), not the method alone` : '';
  return new Check(`${owner}.${member}`).error(
    'ERR_TYPE',
    `expected this to be a ${owner} that eigenstat made; got ${got}${hint}`,
  );
}

/**
 * Makes a class's own methods and getters refuse a `this` that is no instance, as when one is passed as a callback.
 * `console.log` shows only `owner` for such an object, since it also inspects prototypes.
 * @param isInstance Tests for a private member, which no copy or proxy has.
 */
export function guardMethods(owner: string, prototype: object, isInstance: (value: object) => boolean): void {
  const guard = (key: string | symbol, method: Method): Method => {
    const name = typeof key === 'string' ? key : String(key.description);
    const guarded: Method = function (...args) {
      if (typeof this === 'object' && this !== null && isInstance(this)) return method.apply(this, args);
      if (key === inspect.custom) return owner;
      throw wrongReceiver(owner, name, this);
    };
    return Object.defineProperties(guarded, { name: { value: name }, length: { value: method.length } });
  };
  for (const key of Reflect.ownKeys(prototype)) {
    if (key === 'constructor' || key === Symbol.toStringTag) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    Object.defineProperty(prototype, key, get ? { get: guard(key, get) } : { value: guard(key, value) });
  }
}
