export {
  biCGSTAB,
  conjugateGradient,
  type IterativeOptions,
  type IterativeResult,
  type IterativeSolver,
  leastSquaresConjugateGradient,
} from './iterative.js';
export { readMatrixMarket } from './market/read.js';
export { writeMatrixMarket } from './market/write.js';
export type { Operator } from './operator.js';
export { SimplicialLDLT, SimplicialLLT, SparseLU, SparseQR } from './solvers.js';
export { SparseMatrix } from './sparse-matrix.js';
export { type EigsOptions, type EigsResult, eigs } from './truncated/eigs.js';
export { type SvdsOptions, type SvdsResult, svds } from './truncated/svds.js';
