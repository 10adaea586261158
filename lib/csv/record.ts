import { inSlices } from '../data/slices.js';
import type { Steps } from '../native/steps.js';

/** As `Object.fromEntries`, which cannot pause. A name such as `__proto__` is a key like any other. */
export function* recordOf<Value>(
  names: readonly string[],
  valueAt: (name: string, position: number) => Value,
): Steps<Record<string, Value>> {
  const record: Record<string, Value> = {};
  yield* inSlices(names.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const [name, value] = [names[i], valueAt(names[i], i)];
      if (!(name in record)) record[name] = value;
      else Object.defineProperty(record, name, { value, writable: true, enumerable: true, configurable: true });
    }
  });
  return record;
}
