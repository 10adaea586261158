import { ComplexMatrix, inverse, type Matrix, solve } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal, type System, systemOf } from './inputs.js';

const ORDER = 2000;
const INVERSE_ORDER = 1500;
const COMPLEX_ORDER = 1000;
const SMALL_ORDER = 4;
const BATCH = 10_000;

const peer = callsIn('solve', 'F');
const smallPeer = callsIn('solve');
const answer = (solution: Float64Array) => ({ solution });

const solveWork: Work<System> = {
  name: 'solve',
  size: '2,000², one right-hand side',
  input: () => systemOf(normal(ORDER, ORDER)),
  ours: ({ a, b }) => call({ run: () => solve(a, b), answer }),
  // R estimates the condition number, as we do. The other two do not.
  peers: [
    peer('base R', 'solve', 'large'),
    peer('NumPy', 'solve', 'numpy_large'),
    peer('SciPy', 'dgesv', 'lapack_large'),
  ],
  tolerance: 1e-8,
  atLeast: { ratio: 1 },
  aim: { ratio: 1.2 },
  cost: COSTS.solve(ORDER),
};

const inverseWork: Work<{ a: Matrix }> = {
  name: 'inverse',
  size: '1,500²',
  input: () => ({ a: normal(INVERSE_ORDER, INVERSE_ORDER) }),
  ours: ({ a }) => call({ run: () => inverse(a), answer: (result) => ({ inverse: result }) }),
  peers: [
    peer('base R', 'solve(a)', 'invert'),
    peer('NumPy', 'inv', 'numpy_inverse'),
    peer('SciPy', 'inv', 'scipy_inverse'),
  ],
  tolerance: 1e-8,
  atLeast: { ratio: 1 },
  aim: { ratio: 1.2 },
  cost: COSTS.inverse(INVERSE_ORDER),
};

/** The two columns of `b` are the real and imaginary parts of the right-hand side. */
const complexSolveWork: Work<{ re: Matrix; im: Matrix; b: Matrix }> = {
  name: 'complex solve',
  size: '1,000², one right-hand side',
  input: () => ({
    re: normal(COMPLEX_ORDER, COMPLEX_ORDER, 1),
    im: normal(COMPLEX_ORDER, COMPLEX_ORDER, 2),
    b: normal(COMPLEX_ORDER, 2, 3),
  }),
  ours({ re, im, b }) {
    const [a, side] = [ComplexMatrix.from(re, im), ComplexMatrix.from(b.col(0), b.col(1))];
    return call({
      run: () => a.solve(side),
      answer: (x) => ({ re: x.real().toFloat64Array(), im: x.imag().toFloat64Array() }),
    });
  },
  peers: [
    peer('base R', 'solve', 'complex_solve'),
    peer('NumPy', 'solve', 'numpy_complex'),
    peer('SciPy', 'zgesv', 'lapack_complex'),
  ],
  tolerance: 1e-8,
  atLeast: { ratio: 1 },
  cost: COSTS.complexSolve(COMPLEX_ORDER),
};

const smallSolveWork: Work<System & { batch: Float64Array }> = {
  name: 'small solve',
  size: '4 × 4, a call',
  input: () => ({ ...systemOf(normal(SMALL_ORDER, SMALL_ORDER)), batch: Float64Array.of(BATCH) }),
  ours: ({ a, b }) =>
    call({
      run() {
        for (let k = 1; k < BATCH; k++) solve(a, b);
        return solve(a, b);
      },
      answer,
    }),
  peers: [
    smallPeer('base R', 'solve', 'small'),
    smallPeer('NumPy', 'solve', 'numpy_small'),
    peer('SciPy', 'dgesv', 'lapack_small'),
  ],
  tolerance: 1e-12,
  atLeast: { ratio: 1, against: 'NumPy' },
  aim: { seconds: 1e-6 },
  cost: COSTS.solve(SMALL_ORDER),
  batch: BATCH,
};

export const SOLVE_WORKS: readonly Work[] = [solveWork, inverseWork, complexSolveWork, smallSolveWork];
