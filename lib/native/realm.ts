import { isTypedArray } from 'node:util/types';

type Copier = new (source: NodeJS.TypedArray) => unknown;

const isLocal = (data: object): boolean => data instanceof Object;

/**
 * Rebuilds plain data with this realm's `Object`, `Array` and typed arrays. In a sandbox such as Jest's, the addon and
 * Node create objects of the outer realm, which fail `instanceof` and a test's comparisons. Elsewhere nothing is
 * copied.
 */
export function inThisRealm(data: unknown): unknown {
  if (typeof data !== 'object' || data === null || isLocal(data)) return data;
  if (isTypedArray(data)) {
    const LocalArray: Copier = Reflect.get(globalThis, data[Symbol.toStringTag]);
    return new LocalArray(data);
  }
  if (Array.isArray(data)) return Array.from(data, inThisRealm);
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, inThisRealm(value)]));
}

/**
 * Uninitialised memory, for a result whose every element will be written. In a sandbox such as Jest's it is zeroed,
 * since Node's buffers belong to another realm there.
 */
export function unclearedNumbers(length: number): Float64Array {
  const { buffer } = Buffer.allocUnsafeSlow(8 * length);
  return isLocal(buffer) ? new Float64Array(buffer) : new Float64Array(length);
}
