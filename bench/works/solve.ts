import { solve } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal, type System, systemOf } from './inputs.js';

const ORDER = 2000;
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
  atLeast: { ratio: 0.9 },
  aim: { ratio: 1.1 },
  cost: COSTS.solve(ORDER),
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

export const SOLVE_WORKS: readonly Work[] = [solveWork, smallSolveWork];
