import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { HouseholderQR } from '../decompositions/householder-qr.js';
import { CONTRASTS, type Contrasts, type DesignVariable, partWidth, type TermPart } from '../design/columns.js';
import { qr } from '../linalg/qr.js';
import { isMatrix } from '../matrix/matrix.js';
import { asMatrix } from '../matrix/operands.js';
import { MAX_CONTRAST_MATRIX_LEVELS } from './limits.js';
import { deparse } from './syntax/deparse.js';
import { excerpt } from './syntax/source.js';
import type { Variable } from './terms.js';
import { type Value, widthOf } from './values.js';

/** A matrix of contrasts, with a row for each level. */
export type ContrastMatrix = readonly (readonly number[])[];

export type ChosenContrasts = Contrasts | ContrastMatrix;

/** How a factor is coded where it gets contrasts. */
export interface FactorContrasts {
  readonly choice: ChosenContrasts;
  /** The suffixes of the column names, where they differ from those of `codingSuffixes`. */
  readonly suffixes?: readonly string[];
}

/** What follows the factor's label in the names of its columns. */
export function codingSuffixes(variable: DesignVariable, part: TermPart): readonly string[] {
  const { levels = [] } = variable;
  const { contrasts = 'none' } = part;
  if (contrasts === 'none') return levels;
  if (contrasts === 'treatment') return levels.slice(1);
  if (contrasts === 'SAS') return levels.slice(0, -1);
  return Array.from({ length: partWidth(variable, part) }, (_, j) =>
    contrasts === 'poly' ? (['.L', '.Q', '.C'][j] ?? `^${j + 1}`) : String(j + 1),
  );
}

/** As in R, a matrix with too few columns gains orthonormal ones, which are orthogonal to it and to a constant. */
export function completeContrasts(check: Check, label: string, given: ContrastMatrix, levels: number): ContrastMatrix {
  const what = `the contrasts of ${excerpt(label)}`;
  if (given.length !== levels)
    throw check.error(
      'ERR_SHAPE',
      `expected ${what} to have ${levels} rows, one for each level in use; got ${given.length}`,
    );
  const known = 1 + given[0].length;
  if (known >= levels) return given;
  const withConstant = given.map((row) => [1, ...row]);
  if (qr(withConstant).rank < known)
    throw check.error('ERR_SINGULAR', `expected ${what} to be independent of each other and of a constant`);
  const q = new HouseholderQR(withConstant).householderQ({ full: true }).toArray();
  return given.map((row, i) => [...row, ...q[i].slice(known)]);
}

function readChoice(check: Check, what: string, choice: unknown): ChosenContrasts | undefined {
  if (!Array.isArray(choice) && !isMatrix(choice)) return check.choice(what, choice, CONTRASTS);
  const matrix = asMatrix(check, what, choice);
  if (Math.max(matrix.rows, matrix.cols) > MAX_CONTRAST_MATRIX_LEVELS)
    throw check.error(
      'ERR_TOO_LARGE',
      `expected ${what} to have at most ${MAX_CONTRAST_MATRIX_LEVELS} rows and columns`,
    );
  if (matrix.rows === 0 || matrix.cols === 0)
    throw check.error('ERR_SHAPE', `expected ${what} to have a row and a column`);
  const rows = matrix.toArray();
  if (rows.every((row) => row.every(Number.isFinite))) return rows;
  throw check.error('ERR_NOT_FINITE', `expected ${what} to be finite`);
}

/** What the option `contrasts` may call a variable: as R prints it, as it was written, or a column's plain name. */
export function contrastKeys({ node, label, expression }: Variable): string[] {
  return [label, expression, node.kind === 'name' ? node.name : deparse(node, 'code')];
}

/** The option `contrasts`, by variable number. */
export function readContrasts(
  check: Check,
  option: unknown,
  variables: readonly Variable[],
): readonly (ChosenContrasts | undefined)[] {
  if (option === undefined) return [];
  if (Object.prototype.toString.call(option) !== '[object Object]')
    throw check.mismatch('ERR_TYPE', 'contrasts', "an object such as { group: 'sum' }", option);
  const numbers = new Map<string, number>();
  for (const [number, variable] of variables.entries())
    for (const key of contrastKeys(variable)) numbers.set(key, number);
  const chosen: (ChosenContrasts | undefined)[] = variables.map(() => undefined);
  for (const [key, choice] of Object.entries(option as object)) {
    const number = numbers.get(key);
    if (number === undefined)
      throw check.error(
        'ERR_VALUE',
        `expected contrasts to name variables of the formula; got ${describe(key)}${suggestion(key, [...numbers.keys()])}`,
      );
    if (choice !== undefined) chosen[number] = readChoice(check, `contrasts[${describe(key)}]`, choice);
  }
  return chosen;
}

export function requireFactors(
  check: Check,
  chosen: readonly (ChosenContrasts | undefined)[],
  variables: readonly Variable[],
  values: readonly Value[],
): void {
  const isNumeric = (number: number): boolean => values[number].type === 'numeric' || widthOf(values[number]) > 1;
  const number = chosen.findIndex((choice, k) => choice !== undefined && isNumeric(k));
  if (number < 0) return;
  const { node, label } = variables[number];
  const got = describe(node.kind === 'name' ? node.name : label);
  throw check.error('ERR_VALUE', `expected contrasts to name factors; got ${got}, which is numeric`);
}
