import type { Check } from '../checks/check.js';
import { allocate } from '../matrix/storage.js';
import { type Plan, plan } from '../native/heavy.js';
import type { Compressed, Members } from '../native/sparse-kernels.js';

export interface Factorisation {
  /** log |det|, or for QR the rank. */
  readonly fact: number;
  /** The D of L D Lᵀ. */
  readonly d?: Float64Array;
  /** What the solving kernel takes before b and x. */
  readonly members: Members;
}

/** The kernels behind one direct solver. Their input is a private copy wherever they run off the event loop. */
export interface Method {
  readonly name: string;
  readonly isSquare: boolean;
  readonly solve: 'sparseSolveCholesky' | 'sparseSolveLu' | 'sparseSolveQr';
  analyse(check: Check, a: Compressed): Plan<Members>;
  factor(check: Check, a: Compressed, analysis: Members): Plan<Factorisation>;
}

function analysing(kernel: 'sparseAnalyseCholesky' | 'sparseAnalyseLu' | 'sparseAnalyseQr'): Method['analyse'] {
  return (_check, a) => plan(kernel, a, (analysis) => analysis, 'private');
}

function factoring(kernel: 'sparseFactorLu' | 'sparseFactorQr'): Method['factor'] {
  return (_check, a, analysis) =>
    plan(kernel, [...a, ...analysis], (members) => ({ fact: members[0], members }), 'private');
}

function cholesky(name: string, isDefinite: boolean): Method {
  return {
    name,
    isSquare: true,
    solve: 'sparseSolveCholesky',
    analyse: analysing('sparseAnalyseCholesky'),
    factor(check, a, nodes) {
      const cells = allocate(check, nodes[0] as number, 1);
      return plan(
        'sparseFactorCholesky',
        [...a, ...nodes, isDefinite, cells],
        (factors) => ({ fact: factors[0], d: factors[1], members: [...nodes, ...factors, cells] }),
        'private',
      );
    },
  };
}

export const LLT = cholesky('SimplicialLLT', true);
export const LDLT = cholesky('SimplicialLDLT', false);

export const LU: Method = {
  name: 'SparseLU',
  isSquare: true,
  solve: 'sparseSolveLu',
  analyse: analysing('sparseAnalyseLu'),
  factor: factoring('sparseFactorLu'),
};

export const QR: Method = {
  name: 'SparseQR',
  isSquare: false,
  solve: 'sparseSolveQr',
  analyse: analysing('sparseAnalyseQr'),
  factor: factoring('sparseFactorQr'),
};
