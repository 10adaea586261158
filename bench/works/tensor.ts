import { Tensor } from 'eigenstat/tensor';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal } from './inputs.js';

const EDGE = 100;
/** The large result is compared at every so many elements along each axis, which take in both of its ends. */
const SAMPLE_STEP = 9;
/**
 * Node pauses and collects between runs, so a short run would have a cold cache and fresh pages, which Python's has not.
 * One this long bears its own collections.
 */
const SUMS_PER_RUN = 2000;

const peer = callsIn('tensor', 'F');
const elements = (seed: number): Float64Array => normal(EDGE ** 3, 1, seed).data;
const cube = (data: Float64Array): Tensor => Tensor.wrap(data, [EDGE, EDGE, EDGE]);
const answer = ({ data }: Tensor) => ({ result: data });
const common = { size: '100 × 100 × 100', tolerance: 1e-12, atLeast: { ratio: 0.9 } };

type Cubes = { a: Float64Array; b: Float64Array };
const cubes = (): Cubes => ({ a: elements(1), b: elements(2) });

const overOneAxis: Work<Cubes> = {
  ...common,
  name: 'Tensor.contract, one axis',
  input: cubes,
  ours: ({ a, b }) =>
    call({
      run: () => cube(a).contract(cube(b), [[2, 0]]),
      answer: (result) => answer(result.stride(result.dimensions.map(() => SAMPLE_STEP))),
    }),
  peers: [peer('NumPy', 'tensordot', 'over_one_axis')],
  cost: COSTS.matmul(EDGE ** 2, EDGE, EDGE ** 2),
};

const overTwoAxes: Work<Cubes> = {
  ...common,
  name: 'Tensor.contract, two axes',
  input: cubes,
  ours: ({ a, b }) =>
    call({
      run: () =>
        cube(a).contract(cube(b), [
          [1, 0],
          [2, 1],
        ]),
      answer,
    }),
  peers: [peer('NumPy', 'tensordot', 'over_two_axes')],
  cost: COSTS.matmul(EDGE, EDGE ** 2, EDGE),
};

const middleSum: Work<{ a: Float64Array }> = {
  ...common,
  name: 'Tensor.sum, middle axis',
  size: '100 × 100 × 100, in a long loop',
  input: () => ({ a: elements(1) }),
  ours({ a }) {
    const run = (): Tensor => {
      for (let k = 1; k < SUMS_PER_RUN; k++) cube(a).sum([1]);
      return cube(a).sum([1]);
    };
    return call({ run, answer });
  },
  batch: SUMS_PER_RUN,
  withoutBlas: true,
  peers: [peer('NumPy', 'a.sum(axis=1)', 'middle_sum')],
  cost: { bytes: EDGE ** 3 * Float64Array.BYTES_PER_ELEMENT },
};

export const TENSOR_WORKS: readonly Work[] = [overOneAxis, overTwoAxes, middleSum];
