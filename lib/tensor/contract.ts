import { type Heavy, heavy } from '../native/heavy.js';
import { readTensor } from './arguments.js';
import { planContraction } from './products.js';
import { type Tensor, tensorOf } from './tensor.js';

/**
 * Sums products over pairs of axes, each [an axis of a, an axis of b]. The result has a's other axes, and then b's.
 * @example
 * contract(Tensor.from([[1, 2]]), Tensor.from([3, 4]), [[1, 0]]).toArray(); // [11]
 */
export const contract: Heavy<
  [a: Tensor, b: Tensor, pairs: readonly (readonly [number, number])[]],
  Record<never, never>,
  Tensor
> = heavy({ name: 'contract', operands: ['a', 'b', 'pairs'], options: [] }, ({ check }, a, b, pairs) => {
  const job = planContraction(check, readTensor(check, 'a', a), readTensor(check, 'b', b), pairs);
  return { ...job, finish: (returned) => tensorOf(job.finish(returned)) };
});
