// Every heavy call on dense matrices with input for it, for the promises that hold of them all. Add new calls here,
// and those of models in bench/load/model-calls.ts.
import { createHash } from 'node:crypto';
import * as eigenstat from 'eigenstat';
import { mapCells, type Rows } from './arithmetic.js';
import { expectError, expectRefusal, type Mention, rejectionOf } from './assertions.js';
import { columnMajor } from './layouts.js';
import { LM_METHODS } from './methods.js';
import { geometric, ofRank, positiveDefinite, random, randomVector, symmetric, withSingularValues } from './samples.js';

const { ComplexMatrix, Matrix } = eigenstat;

/** A matrix is an array of rows and a vector an array of numbers. */
type Input = Rows | number[];

export interface Operation {
  /** The name under which the package exports it. */
  name: string;
  inputs: () => Input[];
  options?: object;
  /** Turns a result that has methods into its numbers. */
  read?: (result) => unknown;
}

// Sizes are odd, and large enough that the work is split between threads.
const tall = () => [random(701, 131)];
const square = () => [random(263, 263)];
const definite = () => [positiveDefinite(263)];
const deficient = () => [ofRank(301, 131, 90)];
const withGaps = () => [mapCells(random(2503, 67), (value) => (value > 0.95 ? Number.NaN : value + 3))];
const regression = () => [random(9001, 13), randomVector(9001)];
const illConditioned = () => [withSingularValues(9001, 13, geometric(13, 1e-5)), randomVector(9001)];
const weights = Float64Array.from(randomVector(9001, 3), (value) => Math.max(value + 0.9, 0));

const b = (rows: number) => random(rows, 3, 9);
const readQR = (qr) => [qr.matrixQR(), qr.hCoeffs(), qr.householderQ(), qr.solve(b(701))];
const readSVD = (rows: number) => (svd) => [svd.singularValues(), svd.matrixU(), svd.matrixV(), svd.solve(b(rows))];
const readScaled = (scaled) => [scaled, scaled.center, scaled.scale];

const variants = (label: string, key: string, values: string[], operation: Operation) =>
  Object.fromEntries(values.map((value) => [`${label}, ${value}`, { ...operation, options: { [key]: value } }]));

export const OPERATIONS: Record<string, Operation> = {
  scale: { name: 'scale', inputs: () => [random(2503, 67)], read: readScaled },
  'scale with missing cells': { name: 'scale', inputs: withGaps, read: readScaled },
  'scale of long columns': { name: 'scale', inputs: () => [random(70_001, 2)], read: readScaled },
  matmul: { name: 'matmul', inputs: () => [random(203, 301), random(301, 197, 2)] },
  'matmul by one column': { name: 'matmul', inputs: () => [random(1201, 451), random(451, 1, 2)] },
  'matmul of one row': { name: 'matmul', inputs: () => [random(1, 451), random(451, 301, 2)] },
  'matmul of small matrices': { name: 'matmul', inputs: () => [random(3, 5), random(5, 2, 2)] },
  crossprod: { name: 'crossprod', inputs: () => [random(9001, 13), random(9001, 7, 2)] },
  'crossprod of one matrix': { name: 'crossprod', inputs: () => [...tall(), undefined] },
  tcrossprod: { name: 'tcrossprod', inputs: () => [random(203, 67), random(197, 67, 2)] },
  'tcrossprod of one matrix': { name: 'tcrossprod', inputs: () => [random(203, 67), undefined] },
  qr: { name: 'qr', inputs: deficient, read: (qr) => [qr.rank, qr.pivot, qr.Q(), qr.R(), qr.coef(b(301))] },
  ...variants('qrKeep', 'pivot', ['norm', 'order'], { name: 'qrKeep', inputs: deficient }),
  chol: { name: 'chol', inputs: definite },
  solve: { name: 'solve', inputs: () => [...square(), random(263, 37, 2)] },
  'solve for a vector': { name: 'solve', inputs: () => [...square(), randomVector(263)] },
  ...variants('inverse', 'method', ['lu', 'cholesky', 'eigen', 'pseudo'], { name: 'inverse', inputs: definite }),
  det: { name: 'det', inputs: () => [random(199, 199)] },
  logDet: { name: 'logDet', inputs: square },
  svd: { name: 'svd', inputs: () => [random(211, 199)] },
  'svd of a very tall matrix': { name: 'svd', inputs: () => [random(5003, 19)] },
  'svd of a wide matrix': { name: 'svd', inputs: () => [random(67, 301)] },
  'eigen of a symmetric matrix': { name: 'eigen', inputs: () => [symmetric(263)] },
  'eigen of a general matrix': { name: 'eigen', inputs: () => [random(211, 211)] },
  cov: { name: 'cov', inputs: () => [random(9001, 13)] },
  'cov of many columns': { name: 'cov', inputs: tall },
  ...variants('cor', 'use', ['everything', 'complete', 'pairwise'], { name: 'cor', inputs: withGaps }),
  'cor of pairwise ranks': {
    name: 'cor',
    inputs: () => [withGaps()[0].map((row) => row.slice(0, 13))],
    options: { use: 'pairwise', method: 'spearman' },
  },
  prcomp: { name: 'prcomp', inputs: () => [random(9001, 13)], options: { scale: true } },
  'prcomp of a wide matrix': { name: 'prcomp', inputs: () => [random(67, 301)] },
  ...variants('fastLmPure', 'method', LM_METHODS, { name: 'fastLmPure', inputs: regression }),
  'fastLmPure with weights': { name: 'fastLmPure', inputs: regression, options: { weights } },
  'fastLmPure with refinement': { name: 'fastLmPure', inputs: illConditioned },
  HouseholderQR: { name: 'HouseholderQR', inputs: tall, read: readQR },
  ColPivHouseholderQR: { name: 'ColPivHouseholderQR', inputs: tall, read: (qr) => [readQR(qr), qr.colsPermutation()] },
  CompleteOrthogonalDecomposition: {
    name: 'CompleteOrthogonalDecomposition',
    inputs: deficient,
    read: (cod) => [cod.rank(), cod.pseudoInverse()],
  },
  LLT: { name: 'LLT', inputs: definite, read: (llt) => [llt.matrixL(), llt.rcond(), llt.solve(b(263))] },
  LDLT: {
    name: 'LDLT',
    inputs: definite,
    read: (ldlt) => [ldlt.matrixL(), ldlt.vectorD(), ldlt.permutation(), ldlt.solve(b(263))],
  },
  PartialPivLU: {
    name: 'PartialPivLU',
    inputs: square,
    read: (lu) => [lu.matrixLU(), lu.permutation(), lu.rcond(), lu.solve(b(263))],
  },
  JacobiSVD: { name: 'JacobiSVD', inputs: () => [random(301, 67)], read: readSVD(301) },
  BDCSVD: { name: 'BDCSVD', inputs: tall, read: readSVD(701) },
  SelfAdjointEigenSolver: {
    name: 'SelfAdjointEigenSolver',
    inputs: () => [symmetric(263)],
    read: (solver) => [solver.eigenvalues(), solver.eigenvectors()],
  },
};

/** The inputs as matrices in this layout and typed vectors. */
export const laidOut = (inputs: Input[], layout: (a: Rows) => unknown = columnMajor) =>
  inputs.map((input) => input && (Array.isArray(input[0]) ? layout(input) : Float64Array.from(input)));

/** Calls a function, or constructs a class, by its exported name. */
export function callSync(name: string, ...args: unknown[]) {
  const exports = { ...eigenstat };
  return /^[A-Z]/.test(name) ? new exports[name](...args) : exports[name](...args);
}

export function callAsync(name: string, ...args: unknown[]) {
  const exports = { ...eigenstat };
  return exports[name].async(...args);
}

/** The sync form throws, and the async form rejects without throwing. Both name the function. */
export async function expectBothRefuse(name: string, args: unknown[], code: string, ...mentions: Mention[]) {
  expectRefusal(() => callSync(name, ...args), code, name, ...mentions);
  expectError(await rejectionOf(callAsync(name, ...args)), code, name, ...mentions);
}

const withOptions = (args: unknown[], options?: object) => (options ? [...args, options] : args);

/** The fingerprint of an operation's result. */
export function runSync({ name, options, read }: Operation, args: unknown[]) {
  const result = callSync(name, ...withOptions(args, options));
  return fingerprint(read ? read(result) : result);
}

export async function runAsync({ name, options, read }: Operation, args: unknown[], asyncOptions = {}) {
  const result = await callAsync(name, ...args, { ...options, ...asyncOptions });
  return fingerprint(read ? read(result) : result);
}

/** A value's structure with a digest in place of each array: equal only where all the bits are. */
export function fingerprint(value: unknown): unknown {
  if (value instanceof Matrix) return [value.rows, value.cols, fingerprint(value.toFloat64Array())];
  if (value instanceof ComplexMatrix) return [value.rows, value.cols, fingerprint(value.data)];
  if (ArrayBuffer.isView(value)) return createHash('sha1').update(value).digest('hex');
  if (typeof value === 'function') return value.name;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fingerprint(part)]));
}
