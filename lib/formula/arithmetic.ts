import { commonShape } from './operands.js';
import type { Source, Span } from './syntax/source.js';
import type { Numbers } from './values.js';

const ARITHMETIC = ['+', '-', '*', '/', '^', '%%', '%/%'];
export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const OPERATORS = [...ARITHMETIC, ...COMPARISONS, '&', '|'];

/** Takes the sign of the divisor. */
function modulo(x: number, y: number): number {
  const remainder = x % y;
  return remainder !== 0 && remainder < 0 !== y < 0 ? remainder + y : remainder + 0;
}

/** Agrees with `modulo` even where x / y rounds up to a whole number. */
function quotient(x: number, y: number): number {
  if (!Number.isFinite(x / y)) return x / y;
  if (!Number.isFinite(y)) return x !== 0 && x < 0 !== y < 0 ? -1 : 0;
  return Math.round((x - modulo(x, y)) / y);
}

export function power(x: number, y: number): number {
  if (y === 2) return x * x;
  return x === 1 ? 1 : x ** y;
}

/** The truth of a comparison, which is unknown where either side is missing. */
export function known(x: number, y: number, truth: boolean): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return Number.NaN;
  return truth ? 1 : 0;
}

/** One switch, not a table of functions, so that the loop inlines it and boxes no number. */
function operate(operator: string, x: number, y: number): number {
  switch (operator) {
    case '+':
      return x + y;
    case '-':
      return x - y;
    case '*':
      return x * y;
    case '/':
      return x / y;
    case '^':
      return power(x, y);
    case '==':
      return known(x, y, x === y);
    case '!=':
      return known(x, y, x !== y);
    case '<':
      return known(x, y, x < y);
    case '<=':
      return known(x, y, x <= y);
    case '>':
      return known(x, y, x > y);
    case '>=':
      return known(x, y, x >= y);
    // NA & FALSE is FALSE, and NA | TRUE is TRUE.
    case '&':
      return x === 0 || y === 0 ? 0 : known(x, y, true);
    case '|':
      return Math.abs(x) > 0 || Math.abs(y) > 0 ? 1 : known(x, y, false);
    case '%%':
      return modulo(x, y);
    default:
      return quotient(x, y);
  }
}

function operateOnAll(operator: string, xs: Float64Array, ys: Float64Array, results: Float64Array): void {
  for (let k = 0, i = 0, j = 0; k < results.length; k++) {
    results[k] = operate(operator, xs[i], ys[j]);
    if (++i === xs.length) i = 0;
    if (++j === ys.length) j = 0;
  }
}

/** Arithmetic, a comparison or logic, element by element. */
export function calculate(source: Source, at: Span, operator: string, a: Numbers, b: Numbers): Numbers {
  const { length, perRow, columns } = commonShape(source, at, [a, b]);
  const values = new Float64Array(length);
  // Our own copy of the string compares by identity.
  operateOnAll(OPERATORS[OPERATORS.indexOf(operator)], a.values, b.values, values);
  return { type: ARITHMETIC.includes(operator) ? 'numeric' : 'logical', values, perRow, columns };
}
