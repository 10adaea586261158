import { Matrix } from 'eigenstat';
import { eigs, SparseMatrix, svds } from 'eigenstat/sparse';
import { call, callsIn, type Work } from '../harness/work.js';
import { normal } from './inputs.js';

/** As in truncated.R. The tolerance is our default and RSpectra's. */
const WANTED = 10;
const TOLERANCE = 1e-10;

const peer = callsIn('truncated');

const uniform = (count: number, seed: number): Float64Array =>
  Matrix.random(count, 1, { seed, distribution: 'uniform' }).data;

/** Each column's sum of magnitudes, which its sign does not change. */
function sizesOf({ data, rows, cols }: Matrix): Float64Array {
  return Float64Array.from({ length: cols }, (_, j) =>
    data.subarray(j * rows, (j + 1) * rows).reduce((sum, cell) => sum + Math.abs(cell), 0),
  );
}

/** Fifty latent factors, of which the j-th has the strength 1/j, under noise that hides the weaker half. */
function factorsAndNoise(rows: number, cols: number): Matrix {
  const loadings = normal(50, cols, 2);
  loadings.data.forEach((cell, i) => {
    loadings.data[i] = cell / (1 + (i % 50));
  });
  return normal(rows, 50, 1)
    .matmul(loadings)
    .add(normal(rows, cols, 3));
}

/** The ends of the edges count from 0, and `nodes` holds one number. */
type Graph = { from: Float64Array; to: Float64Array; nodes: Float64Array };

/**
 * A social network, as a degree-corrected block model. Degrees follow a power law with exponent 3 and mean 10, four in
 * five edges stay within one of 50 communities, and a node's number says nothing of its neighbours.
 */
function socialNetwork(nodes: number): Graph {
  const [edges, communities] = [5 * nodes, 50];
  const keys = uniform(nodes, 1);
  const labels = Int32Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j]);
  const [own, leaves, other, first, second] = [2, 3, 4, 5, 6].map((seed) => uniform(edges, seed));
  const member = (community: number, rank: number): number =>
    labels[Math.floor(community * communities) + communities * Math.floor((rank * rank * nodes) / communities)];
  return {
    from: own.map((community, e) => member(community, first[e])),
    to: own.map((community, e) => member(leaves[e] < 0.2 ? other[e] : community, second[e])),
    nodes: Float64Array.of(nodes),
  };
}

function adjacency({ from, to, nodes: [nodes] }: Graph): SparseMatrix {
  const half = SparseMatrix.fromTriplets(nodes, nodes, { row: from, col: to, value: from.map(() => 1) });
  return half.add(half.transpose());
}

const svdsWork: Work<{ a: Matrix }> = {
  name: 'svds',
  size: `${WANTED} of a dense 20,000 × 1,000, to ${TOLERANCE}`,
  input: () => ({ a: factorsAndNoise(20_000, 1000) }),
  ours: ({ a }) =>
    call({
      run: () => svds(a, WANTED, { tol: TOLERANCE }),
      answer: ({ d, u, v }) => ({ d, u: sizesOf(u), v: sizesOf(v) }),
    }),
  peers: [peer('irlba', 'irlba', 'by_irlba'), peer('RSpectra', 'svds', 'by_svds')],
  tolerance: 1e-8,
  atLeast: { ratio: 2 },
  aim: { ratio: 4 },
};

const eigsWork: Work<Graph> = {
  name: 'eigs',
  size: `${WANTED} of a social network of 1,000,000 nodes and 5,000,000 edges, to ${TOLERANCE}`,
  input: () => socialNetwork(1_000_000),
  ours(graph) {
    const a = adjacency(graph);
    return call({
      run: () => eigs(a, WANTED, { which: 'LA', tol: TOLERANCE }),
      answer: ({ values, vectors }) => ({ values, vectors: sizesOf(vectors) }),
    });
  },
  peers: [peer('RSpectra', 'eigs_sym', 'by_eigs_sym')],
  tolerance: 1e-6,
  atLeast: { ratio: 1.5 },
  aim: { ratio: 3 },
};

export const TRUNCATED_WORKS: readonly Work[] = [svdsWork, eigsWork];
