// Two-stage least squares on compressed columns, and its tests.
import type { Check } from '../../../checks/check.js';
import { logChiSquareTail, logFTail } from '../../../distributions/index.js';
import { excerpt } from '../../../formula/syntax/source.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import { columnMajor } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { InstrumentTest, InstrumentTests } from '../../../print/fixed.js';
import type { Solved } from '../../core/estimates.js';
import { lengthOf, regress, residualsOf, type ShortFit } from './compressed.js';

/**
 * Positions among the design's columns, which are the intercept, the endogenous regressors, the exogenous ones and the
 * instruments.
 */
export interface ColumnRoles {
  readonly names: readonly string[];
  readonly endogenous: readonly number[];
  readonly exogenous: readonly number[];
  readonly instruments: readonly number[];
}

/** What the tests need, apart from the count of rows and of effects. */
export interface Stages {
  /** The labels of the terms, as in the formula. */
  readonly endogenousTerms: readonly string[];
  readonly instrumentTerms: readonly string[];
  /** The endogenous columns. */
  readonly names: readonly string[];
  /** For each endogenous column, the sum of squares that the instruments explain, divided by the residual one. */
  readonly gains: readonly number[];
  /** The number of instruments that are independent of one another and of the exogenous regressors. */
  readonly instruments: number;
  /** The same ratio for Wu and Hausman's test, which adds the first stages' residuals to the regressors. */
  readonly hausmanGain: number;
  /** The share of the residuals' sum of squares that the instruments explain. */
  readonly sarganShare: number;
}

export interface TwoStageFit {
  /** In the design's order. */
  readonly solved: Solved;
  /** The length of the residuals with the actual regressors, and with the fitted ones. */
  readonly residualLength: number;
  readonly secondStageLength: number;
  /** For each endogenous column, its fitted values as a combination of all the columns. */
  readonly projections: readonly Float64Array[];
  readonly stages: Omit<Stages, 'endogenousTerms' | 'instrumentTerms'>;
  readonly warnings: readonly string[];
}

/** A vector of zeros, with `values[i]` at `positions[i]`. */
function scattered(values: ArrayLike<number>, positions: readonly number[], length: number): Float64Array {
  const result = new Float64Array(length);
  for (const [i, position] of positions.entries()) result[position] = values[i];
  return result;
}

function reordered({ coefficients, se, root, rank }: Solved, positions: readonly number[]): Solved {
  const { rows, cols, data } = root.dense;
  const cells = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) cells.set(scattered(data.subarray(j * rows), positions, rows), j * rows);
  return {
    coefficients: scattered(coefficients, positions, rows),
    se: scattered(se, positions, rows),
    root: { ...root, dense: columnMajor(cells, rows, cols) },
    rank,
  };
}

function unidentifiedError(check: Check, name: string): Error {
  const beyond = 'beyond the effects and the other regressors';
  return check.error(
    'ERR_DATA',
    `expected the instruments to explain some of ${excerpt(name)} ${beyond}; they explain none, so its coefficient is not identified`,
  );
}

export function requireEnoughInstruments(check: Check, { endogenous, instruments }: ColumnRoles): void {
  if (instruments.length >= endogenous.length) return;
  const wanted = `at least as many instruments as endogenous regressors (${endogenous.length})`;
  throw check.error('ERR_FORMULA', `expected ${wanted}; got ${instruments.length}`);
}

/** @param columns The design's columns, compressed. */
export function* fitTwoStages(
  check: Check,
  columns: readonly Float64Array[],
  y: Float64Array,
  roles: ColumnRoles,
): Steps<TwoStageFit> {
  const pick = (positions: readonly number[]): Float64Array[] => positions.map((j) => columns[j]);
  const outside = [...roles.exogenous, ...roles.instruments];
  const [exogenous, endogenous] = [pick(roles.exogenous), pick(roles.endogenous)];
  const names = roles.endogenous.map((j) => roles.names[j]);
  const firsts: ShortFit[] = [];
  const gains: number[] = [];
  let instruments = 0;
  for (const [e, column] of endogenous.entries()) {
    const [first, without] = [yield* regress(check, pick(outside), column), yield* regress(check, exogenous, column)];
    const explained = lengthOf(without.residuals.map((value, i) => value - first.residuals[i]));
    if (!(explained > RANK_TOLERANCE * lengthOf(column))) throw unidentifiedError(check, names[e]);
    firsts.push(first);
    gains.push((explained / first.residualLength) ** 2);
    instruments = first.rank - without.rank;
  }

  // The fitted regressors come last, so that any collinearity drops them and not an exogenous column.
  const fitted = endogenous.map((column, e) => column.map((value, i) => value - firsts[e].residuals[i]));
  const second = yield* regress(check, [...exogenous, ...fitted], y);
  const lost = second.coefficients.subarray(exogenous.length).findIndex(Number.isNaN);
  if (lost >= 0) throw unidentifiedError(check, names[lost]);

  const actual = [...exogenous, ...endogenous];
  const residuals = yield* residualsOf(actual, second.coefficients, y);
  const residualLength = lengthOf(residuals);
  const plain = yield* regress(check, actual, y);
  const augmented = yield* regress(check, [...actual, ...fitted], y);
  const isTestable = augmented.rank === plain.rank + fitted.length;
  const unexplained = (yield* regress(check, pick(outside), residuals)).residualLength;
  const idle = roles.instruments.filter((_, i) => Number.isNaN(firsts[0].coefficients[exogenous.length + i]));
  return {
    solved: reordered(second, [...roles.exogenous, ...roles.endogenous]),
    residualLength,
    secondStageLength: second.residualLength,
    projections: firsts.map(({ coefficients }) => scattered(coefficients, outside, columns.length)),
    stages: {
      names,
      gains,
      instruments,
      hausmanGain: isTestable ? Math.max(0, (plain.residualLength / augmented.residualLength) ** 2 - 1) : Number.NaN,
      sarganShare: Math.max(0, 1 - (unexplained / residualLength) ** 2),
    },
    warnings: idle.map((j) => `the instrument ${excerpt(roles.names[j])} was removed because of collinearity`),
  };
}

function fTest(gain: number, df: number, dfResidual: number): InstrumentTest {
  const statistic = dfResidual > 0 ? (gain * dfResidual) / df : Number.NaN;
  return { statistic, df, dfResidual, pValue: Math.exp(logFTail(statistic, df, dfResidual)) };
}

/**
 * @param nested The effects' levels that clustered errors do not count. fixest leaves them out of the first stage's
 * test.
 */
export function testsOf(stages: Stages, nobs: number, dfResidual: number, nested: number): InstrumentTests {
  const { names, gains, instruments, hausmanGain, sarganShare } = stages;
  const spare = instruments - names.length;
  const statistic = nobs * sarganShare;
  return {
    firstStage: names.map((term, e) => ({ term, ...fTest(gains[e], instruments, dfResidual + nested - spare) })),
    wuHausman: fTest(hausmanGain, names.length, dfResidual - names.length),
    ...(spare > 0 && { sargan: { statistic, df: spare, pValue: Math.exp(logChiSquareTail(statistic, spare)) } }),
  };
}
