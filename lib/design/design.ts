import type { Check } from '../checks/check.js';
import type { Matrix } from '../matrix/matrix.js';
import { newMatrix } from '../matrix/operands.js';
import { newLayout } from '../matrix/storage.js';
import type { DesignArrays } from '../native/design-kernels.js';
import type { Strided } from '../native/kernels.js';
import { kernel, type Steps } from '../native/steps.js';
import { type Coding, type Columns, columnCount, partWidth } from './columns.js';
import { polynomialContrasts } from './polynomial-contrasts.js';

/** The rows of a design's variables, in the order of `Columns.variables`. */
export interface DesignRows {
  /** The numeric variables side by side. It has a row for each row of the design, even where it has no columns. */
  readonly numbers: Strided;
  /** One factor after another: each row's position among the variable's levels, or −1 where that is missing. */
  readonly codes: Int32Array;
}

/** A model matrix that is never stored. Its memory is that of its variables, however many columns they give. */
export interface Design {
  readonly rows: number;
  readonly cols: number;
  readonly columns: Columns;
  readonly arrays: DesignArrays;
}

/** As Coding in native/core/design/design.h, where 0 is for numbers. */
const CODINGS: Readonly<Record<Coding, number>> = {
  none: 1,
  treatment: 2,
  SAS: 3,
  sum: 4,
  helmert: 5,
  poly: 6,
  matrix: 6,
};

export const NO_CODES = new Int32Array();
const NO_TABLES = new Float64Array();

/** What the kernels are told of the columns. */
interface Encoded {
  readonly cols: number;
  readonly terms: Int32Array;
  readonly tables: Float64Array;
}

/** Caches encodings that have contrast tables, for predicting one row at a time. Others are cheaper to make again. */
const encodings = new WeakMap<Columns, Encoded>();

function encode(columns: Columns): Encoded {
  const { hasIntercept, variables } = columns;
  let [numbers, factors] = [0, 0];
  const sources = variables.map(({ levels, width = 1 }) => {
    if (levels !== undefined) return factors++;
    numbers += width;
    return numbers - width;
  });
  const terms = hasIntercept ? [0] : [];
  const tables: number[] = [];
  for (const term of columns.terms) {
    if (term.length > 0) terms.push(term.length);
    for (const part of term) {
      const { levels, matrix = [] } = variables[part.variable];
      const { contrasts = 'none' } = part;
      const width = partWidth(variables[part.variable], part);
      terms.push(levels ? CODINGS[contrasts] : 0, sources[part.variable], levels?.length ?? width, width);
      if (levels && contrasts === 'poly') tables.push(...polynomialContrasts(levels.length));
      if (contrasts === 'matrix') for (let j = 0; j < width; j++) for (const row of matrix) tables.push(row[j]);
    }
  }
  return {
    cols: columnCount(columns),
    terms: new Int32Array(terms),
    tables: tables.length > 0 ? new Float64Array(tables) : NO_TABLES,
  };
}

export function designOf(columns: Columns, { numbers, codes }: DesignRows): Design {
  const encoded = encodings.get(columns) ?? encode(columns);
  if (encoded.tables.length > 0) encodings.set(columns, encoded);
  return { rows: numbers.rows, cols: encoded.cols, columns, arrays: [numbers, codes, encoded.terms, encoded.tables] };
}

/** The columns of `x`, which is read in place. */
export function designOfMatrix(x: Strided): Design {
  const terms = x.cols > 0 ? [[{ variable: 0 }]] : [];
  return designOf({ hasIntercept: false, variables: [{ width: x.cols }], terms }, { numbers: x, codes: NO_CODES });
}

/** The intercept, if there is one, and the first `count` terms. */
export function leadingTerms(design: Design, count: number): Design {
  const { columns, arrays } = design;
  if (count >= columns.terms.length) return design;
  const { hasIntercept, variables, terms } = columns;
  return designOf({ hasIntercept, variables, terms: terms.slice(0, count) }, { numbers: arrays[0], codes: arrays[1] });
}

/**
 * The weighted sum of the rows, Xᵀw, as a column. With `runs`, the rows are split into that many runs of one length, and
 * each gives a column. `squares` sums the squares of the cells.
 */
export function* sumRows(
  check: Check,
  design: Design,
  weights: Float64Array | undefined,
  { runs = 1, squares = false } = {},
): Steps<Strided> {
  const sums = newLayout(check, design.cols, runs);
  yield* kernel('sumDesignRows', [...design.arrays, weights, squares, sums]);
  return sums;
}

/** The model matrix itself, for those who ask for it. */
export function* expand(check: Check, design: Design): Steps<Matrix> {
  const x = newMatrix(check, design.rows, design.cols);
  yield* kernel('expandDesign', [...design.arrays, 0, x]);
  return x;
}
