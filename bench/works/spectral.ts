// The vectors are compared through U Vᵀ b, V |Λ| Vᵀ b and V Re(Λ) Vᴴ b, which their signs, phases and order do not change.

import { eigen, JacobiSVD, Matrix, matmul, svd } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal, type System, symmetric, systemOf } from './inputs.js';

const ORDER = 1000;
const JACOBI_ORDER = 500;
const GENERAL_ORDER = 800;

const peer = callsIn('spectral', 'F');
const square = { size: '1,000²', tolerance: 1e-10, atLeast: { ratio: 1.3 }, aim: { ratio: 2 } };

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

const svdWork: Work<System> = { ...square, name: 'svd', ...svdOf(ORDER, ORDER) };

const tallSvdWork: Work<System> = {
  name: 'tall svd',
  size: '100,000 × 50',
  ...svdOf(100_000, 50),
  tolerance: 1e-10,
  atLeast: { ratio: 2.5 },
  aim: { ratio: 4 },
};

const eigenWork: Work<System> = {
  ...square,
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

const jacobiWork: Work<System> = {
  name: 'JacobiSVD',
  size: '500², with U and V',
  input: () => systemOf(normal(JACOBI_ORDER, JACOBI_ORDER)),
  ours: ({ a, b }) =>
    call({
      run: () => new JacobiSVD(a),
      answer: (result) => ({
        values: result.singularValues(),
        image: applied(result.matrixU(), applied(result.matrixV().transpose(), b)),
      }),
    }),
  peers: [peer('SciPy', 'dgejsv', 'jacobi_svd')],
  tolerance: 1e-10,
  atLeast: { ratio: 1 },
  aim: { ratio: 2 },
};

const generalEigenWork: Work<System> = {
  name: 'non-symmetric eigen',
  size: '800², with vectors',
  input: () => systemOf(normal(GENERAL_ORDER, GENERAL_ORDER)),
  ours: ({ a, b }) =>
    call({
      run: () => eigen(a, { symmetric: false }),
      answer(result) {
        if (!result.complex) throw new Error('expected complex eigenvalues');
        const real = Float64Array.from(result.values, ({ re }) => re);
        const imaginary = Float64Array.from(result.values, ({ im }) => im);
        const [first, second] = [result.vectors.real(), result.vectors.imag()].map((part) => {
          const weights = applied(part.transpose(), b).map((weight, k) => weight * real[k]);
          return applied(part, weights);
        });
        const image = first.map((value, i) => value + second[i]);
        return { real: real.toSorted(), imaginary: imaginary.toSorted(), image };
      },
    }),
  peers: [
    peer('base R', 'eigen', 'general_eigen'),
    peer('NumPy', 'eig', 'numpy_eig'),
    peer('SciPy', 'eig', 'scipy_eig'),
  ],
  tolerance: 1e-9,
  atLeast: { ratio: 1 },
  aim: { ratio: 1.3 },
};

export const SPECTRAL_WORKS: readonly Work[] = [svdWork, tallSvdWork, jacobiWork, eigenWork, generalEigenWork];
