// The vectors are compared through U Vᵀ b and V |Λ| Vᵀ b, which their signs and order do not change.

import { eigen, Matrix, matmul, svd } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal, type System, symmetric, systemOf } from './inputs.js';

const ORDER = 1000;

const peer = callsIn('spectral', 'F');
const nearPeers = { size: '1,000²', tolerance: 1e-10, atLeast: { ratio: 0.8 }, aim: { ratio: 1.1 } };

function applied(a: Matrix, vector: Float64Array): Float64Array {
  return matmul(a, Matrix.wrap(vector, vector.length, 1)).toFloat64Array();
}

function svdOf(rows: number, cols: number): Pick<Work<System>, 'input' | 'ours' | 'peers' | 'cost'> {
  return {
    input: () => systemOf(normal(rows, cols)),
    ours: ({ a, b }) =>
      call({
        run: () => svd(a),
        answer: ({ d, u, v }) => ({ values: d, image: applied(u, applied(v.transpose(), b)) }),
      }),
    peers: [
      peer('base R', 'La.svd', 'thin_svd'),
      peer('NumPy', 'svd, thin', 'numpy_svd'),
      peer('SciPy', 'svd, thin', 'scipy_svd'),
    ],
    cost: COSTS.svd(rows, cols),
  };
}

const svdWork: Work<System> = { ...nearPeers, name: 'svd', ...svdOf(ORDER, ORDER) };

const tallSvdWork: Work<System> = {
  name: 'tall svd',
  size: '100,000 × 50',
  ...svdOf(100_000, 50),
  tolerance: 1e-10,
  atLeast: { ratio: 2 },
  aim: { ratio: 4 },
};

const eigenWork: Work<System> = {
  ...nearPeers,
  name: 'eigen',
  size: '1,000², symmetric',
  input: () => systemOf(symmetric(ORDER)),
  ours: ({ a, b }) =>
    call({
      run: () => eigen(a, { symmetric: true }),
      answer(result) {
        if (result.complex) throw new Error('expected real eigenvalues');
        const { values, vectors } = result;
        const weights = applied(vectors.transpose(), b).map((weight, k) => weight * Math.abs(values[k]));
        return { values: values.toSorted(), image: applied(vectors, weights) };
      },
    }),
  peers: [
    peer('base R', 'eigen(symmetric = TRUE)', 'symmetric_eigen'),
    peer('NumPy', 'eigh', 'numpy_eigh'),
    peer('SciPy', 'eigh, evd', 'scipy_eigh'),
  ],
  cost: COSTS.symmetricEigen(ORDER),
};

export const SPECTRAL_WORKS: readonly Work[] = [svdWork, tallSvdWork, eigenWork];
