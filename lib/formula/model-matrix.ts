import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Data } from '../data/table.js';
import { expand } from '../design/design.js';
import type { Matrix, MatrixLike } from '../matrix/matrix.js';
import { runSteps } from '../native/steps.js';
import { buildFrame } from './frame.js';

/** How a formula turns data into a model matrix. */
export interface FormulaOptions {
  /**
   * How each factor is coded, keyed by variable, as in `{ group: 'sum', 'factor(cyl)': 'helmert' }`. The default is
   * 'treatment', or 'poly' for an ordered factor. A matrix has a row for each level; if it has too few columns,
   * orthogonal ones are added.
   */
  contrasts?:
    | Readonly<Record<string, 'treatment' | 'sum' | 'helmert' | 'poly' | 'SAS' | MatrixLike | undefined>>
    | undefined;
  /** 'omit' (the default) drops a row with a missing value; 'exclude' also pads a model's results with NaN. */
  missing?: 'omit' | 'exclude' | 'fail' | undefined;
  /**
   * Columns of text to read as numbers, such as '12.50', '$1,200' and '5%'; true for every column that holds only such
   * text. Without it, such a column is a factor where it stands alone as a predictor.
   */
  numeric?: readonly string[] | true | undefined;
  /** The rows to use: true or false for each, a list of their indices, or a condition like 'dose < 5'. */
  subset?: readonly boolean[] | ArrayLike<number> | string | undefined;
  /** The IANA zone, such as 'Europe/Berlin', in which a date has its day and hour. 'UTC' by default, on any machine. */
  timeZone?: string | undefined;
}

/**
 * The matrix that `lm` would fit, with R's column names. `assign` gives each column's term, from 1; 0 is the intercept.
 * `warnings` reports suspicious data, as a model's does.
 * @throws `ERR_FORMULA`, pointing at its place in the formula; `ERR_DATA` or `ERR_NOT_FINITE`, naming the variable.
 * @example
 * modelMatrix('~ dose * site', { dose: [1, 2, 3], site: ['a', 'b', 'a'] }).names;
 * // ['(Intercept)', 'dose', 'siteb', 'dose:siteb']
 */
export function modelMatrix(
  formula: string,
  data: Data,
  options?: FormulaOptions,
): { matrix: Matrix; names: string[]; assign: Int32Array; warnings: string[] } {
  refuseExtra('modelMatrix', 3, arguments);
  const check = new Check('modelMatrix');
  const given = check.options(options, ['contrasts', 'missing', 'numeric', 'subset', 'timeZone']);
  const spec = { response: 'ignored', isAsync: false } as const;
  const { design, schema, warnings } = runSteps(check, buildFrame(check, formula, data, given, spec));
  const x = runSteps(check, expand(check, design));
  return { matrix: x, names: [...schema.names], assign: new Int32Array(schema.assign), warnings: [...warnings] };
}
