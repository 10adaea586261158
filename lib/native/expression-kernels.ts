/** In the order of Operation in native/core/expressions/operations.h. R's name is used where it has one. */
// biome-ignore format: by the number of operands
export const OPERATIONS = [
  'constant', 'load', 'store', 'inspect',
  'negate', 'is.na', 'is.finite', 'abs', 'sign', 'sqrt', 'exp', 'expm1', 'log', 'log2', 'log10', 'log1p',
  'floor', 'ceiling', 'trunc', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  '+', '-', '*', '/', '^', '%%', '%/%', '==', '!=', '<', '<=', '>', '>=', '&', '|',
  'pmin', 'pmax', 'atan2', 'logToBase', 'round', 'signif', 'timesOrZero',
  'ifelse',
  'lookUp', 'match', 'countBelow', 'countUpTo',
  'polynomials', 'bSplines', 'naturalSplines',
] as const;

export type Operation = (typeof OPERATIONS)[number];

/** Numbers, where NaN is missing, or codes, where −1 is. */
export type ColumnArray = Float64Array | Int32Array;

/** The kernels of native/binding/expressions.cpp. */
export interface ExpressionKernels {
  /** @param arrays The number of inputs, the inputs, the number of outputs, and the outputs. */
  evaluateRows(
    code: Int32Array,
    constants: Float64Array,
    inputRows: number,
    rows: Int32Array | undefined,
    stopsAtGap: boolean,
    marks: Int32Array | undefined,
    ...arrays: (number | ColumnArray)[]
  ): number;
  listTrueRows(truths: Int32Array, rows: Int32Array): number;
  splitMarkedRows(marks: Int32Array, rows: Int32Array | undefined, out: Int32Array): number;
  findLevels(codes: Int32Array, firstRows: Int32Array): number;
  recodeLevels(codes: Int32Array, newCodes: Int32Array): void;
  tallyColumn(values: Float64Array, out: Float64Array): void;
  selectRanks(values: Float64Array, ranks: Int32Array, out: Float64Array): void;
  distinctValues(values: Float64Array, out: Float64Array): number;
  learnRecurrence(x: Float64Array, alpha: Float64Array, norm2: Float64Array): number;
  findTypicalValues(
    values: Float64Array,
    rows: Int32Array | undefined,
    distinct: Float64Array,
  ): { mean: number; count: number };
}
