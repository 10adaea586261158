import { conjugateGradient, SimplicialLDLT, SparseMatrix } from 'eigenstat/sparse';
import { call, callsIn, MB, type Work } from '../harness/work.js';
import { normal } from './inputs.js';

/** `x` has an element for each point of a square grid. */
type Grid = { x: Float64Array };

/** As in sparse.py. */
const TOLERANCE = 1e-5;
const SOLVERS = 10_000;

const peer = callsIn('sparse', 'F');
const FACTORISERS = [
  peer('Matrix', 'Cholesky (CHOLMOD), supernodal', 'supernodal'),
  peer('Matrix', 'Cholesky (CHOLMOD), simplicial', 'simplicial'),
  peer('SciPy', 'splu', 'factor'),
];
const grid = (side: number): Grid => ({ x: normal(side * side, 1).data });

/** The five-point Laplacian. */
function laplacian({ length }: Float64Array): SparseMatrix {
  const side = Math.sqrt(length);
  const [row, col, value] = [new Int32Array(5 * length), new Int32Array(5 * length), new Float64Array(5 * length)];
  let count = 0;
  const add = (i: number, j: number): void => {
    [row[count], col[count], value[count]] = [i, j, i === j ? 4 : -1];
    count++;
  };
  for (let j = 0; j < length; j++) {
    add(j, j);
    if (j % side > 0) add(j - 1, j);
    if (j % side < side - 1) add(j + 1, j);
    if (j >= side) add(j - side, j);
    if (j < length - side) add(j + side, j);
  }
  const triplets = { row: row.slice(0, count), col: col.slice(0, count), value: value.slice(0, count) };
  return SparseMatrix.fromTriplets(length, length, triplets);
}

const productWork: Work<Grid> = {
  name: 'sparse matmul',
  size: 'the Laplacian of a 1,000² grid, by a vector',
  input: () => grid(1000),
  ours({ x }) {
    const a = laplacian(x);
    return call({ run: () => a.matmul(x), answer: (product) => ({ product }) });
  },
  peers: [
    peer('SciPy', 'csr @', 'product_by_rows'),
    peer('SciPy', 'csc @', 'product_by_columns'),
    peer('Matrix', '%*%', 'product'),
    peer('Matrix', 'crossprod', 'cross_product'),
  ],
  withoutBlas: true,
  tolerance: 1e-14,
  atLeast: { ratio: 1 },
  aim: { ratio: 1.5 },
};

const conjugateGradientWork: Work<Grid> = {
  name: 'sparse conjugateGradient',
  size: `a 1,000² grid, to a residual of ${TOLERANCE}`,
  input: () => grid(1000),
  ours({ x }) {
    const a = laplacian(x);
    const b = a.matmul(x);
    return call({
      run: () => conjugateGradient(a, b, { tolerance: TOLERANCE }).x,
      answer: (solution) => ({ solution }),
    });
  },
  peers: [peer('SciPy', 'cg', 'conjugate_gradient')],
  tolerance: 1e-4,
  atLeast: { ratio: 1.5 },
};

const ldltWork: Work<Grid> = {
  name: 'sparse SimplicialLDLT',
  size: 'a 500² grid: order, factor and solve',
  input: () => grid(500),
  ours({ x }) {
    const a = laplacian(x);
    return call({ run: () => new SimplicialLDLT(a).solve(x), answer: (solution) => ({ solution }) });
  },
  peers: FACTORISERS,
  tolerance: 1e-9,
  atLeast: { ratio: 1 },
};

const droppedWork: Work<Grid & { count: Float64Array }> = {
  name: 'sparse solvers dropped',
  size: '10,000 on a 10² grid, in one loop; a solver',
  input: () => ({ ...grid(10), count: Float64Array.of(SOLVERS) }),
  ours({ x, count }) {
    const a = laplacian(x);
    return call({
      run() {
        for (let k = 1; k < count[0]; k++) new SimplicialLDLT(a);
        return new SimplicialLDLT(a).solve(x);
      },
      answer: (solution) => ({ solution }),
    });
  },
  peers: FACTORISERS,
  tolerance: 1e-12,
  // The point here is the memory.
  atLeast: { ratio: 0.5 },
  aim: { ratio: 1 },
  batch: SOLVERS,
  memory: {
    bytes: 80 * MB,
    label: 'what V8 lets gather before it collects',
    warmUpInput: () => ({ ...grid(10), count: Float64Array.of(1) }),
    control({ x }) {
      const a = laplacian(x);
      return Array.from({ length: SOLVERS }, () => new SimplicialLDLT(a));
    },
  },
};

export const SPARSE_WORKS: readonly Work[] = [productWork, conjugateGradientWork, ldltWork, droppedWork];
