// Only the factorisation is timed. The answers come from the factors afterwards.

import { ColPivHouseholderQR, chol, HouseholderQR, LDLT, LLT, type Matrix } from 'eigenstat';
import { type Call, call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal, positiveDefinite, type System, systemOf } from './inputs.js';

const CHOLESKY_ORDER = 2000;
const QR_ORDER = 1000;

const peer = callsIn('factorisations', 'F');

const definite = {
  size: '2,000²',
  input: (): System => systemOf(positiveDefinite(CHOLESKY_ORDER)),
  tolerance: 1e-12,
  cost: COSTS.cholesky(CHOLESKY_ORDER),
};

const cholWork: Work<System> = {
  ...definite,
  name: 'chol',
  ours: ({ a }) => call({ run: () => chol(a), answer: (upper) => ({ upper }) }),
  peers: [
    peer('base R', 'chol', 'cholesky'),
    peer('NumPy', 'cholesky', 'numpy_cholesky'),
    peer('SciPy', 'cholesky, upper', 'upper_cholesky'),
    peer('SciPy', 'cholesky, lower', 'lower_cholesky'),
  ],
  atLeast: { ratio: 1 },
  aim: { ratio: 1.2 },
};

export function llt({ a }: System): Call {
  return { run: () => new LLT(a), answer: () => ({}) };
}

const ldltWork: Work<System> = {
  ...definite,
  name: 'LDLT',
  ours: ({ a, b }) => call({ run: () => new LDLT(a), answer: (factors) => ({ solution: factors.solve(b) }) }),
  // The first pivots as we do, on the largest diagonal element. The second exchanges nothing on this input.
  peers: [peer('base R', 'chol(pivot = TRUE)', 'pivoted_cholesky'), peer('SciPy', 'dsytrf', 'bunch_kaufman')],
  yardstick: { label: 'LLT', file: 'factorisations.ts', setUp: 'llt' },
  atLeast: { ratio: 0.5, against: 'yardstick' },
  aim: { ratio: 1, against: 'yardstick' },
};

function absoluteDiagonal(a: Matrix): Float64Array {
  return Float64Array.from({ length: a.cols }, (_, k) => Math.abs(a.get(k, k)));
}

function qrWork(
  name: string,
  Qr: typeof HouseholderQR | typeof ColPivHouseholderQR,
  peers: Work['peers'],
): Work<System> {
  return {
    name,
    size: '1,000²',
    input: () => systemOf(normal(QR_ORDER, QR_ORDER)),
    ours: ({ a, b }) =>
      call({
        run: () => new Qr(a),
        answer: (qr) => ({ solution: qr.solve(b), diagonal: absoluteDiagonal(qr.matrixQR()) }),
      }),
    peers,
    tolerance: 1e-9,
    atLeast: { ratio: 1.3 },
    aim: { ratio: 2 },
    cost: COSTS.qr(QR_ORDER, QR_ORDER),
  };
}

export const FACTORISATION_WORKS: readonly Work[] = [
  cholWork,
  ldltWork,
  qrWork('HouseholderQR', HouseholderQR, [peer('base R', 'qr', 'plain_qr'), peer('SciPy', 'dgeqrf', 'plain_qr')]),
  qrWork('ColPivHouseholderQR', ColPivHouseholderQR, [
    peer('base R', 'qr(LAPACK = TRUE)', 'pivoted_qr'),
    peer('SciPy', 'dgeqp3', 'pivoted_qr'),
  ]),
];
