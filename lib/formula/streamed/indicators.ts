// While new levels may still arrive, each term is coded with an indicator column for every cell, without contrasts. The
// model matrix is this matrix times a small coding matrix that is known at the end, so factors need no extra pass.
import type { Check } from '../../checks/check.js';
import { type Columns, columnCount, partWidth, type TermPart, termWidth } from '../../design/columns.js';
import { type DesignRows, designOf, expand } from '../../design/design.js';
import type { Matrix } from '../../matrix/matrix.js';
import { newMatrix } from '../../matrix/operands.js';
import { allocate, columnMajor } from '../../matrix/storage.js';
import { runSteps } from '../../native/steps.js';
import { positionsIn } from '../categories.js';
import { isResponseAlone } from '../layout.js';
import type { SchemaVariable } from '../schema.js';
import type { Parsed } from './chunk-values.js';

export function indicatorColumns(
  { terms, predictors }: Parsed,
  variables: readonly SchemaVariable[],
): Columns<SchemaVariable> {
  const positions = new Map(predictors.map((number, position) => [number, position]));
  const partOf = (number: number): TermPart => ({ variable: positions.get(number) ?? 0, contrasts: 'none' });
  return {
    hasIntercept: terms.hasIntercept,
    variables,
    terms: terms.terms.map((term) => (isResponseAlone(terms, term) ? [] : term.map(partOf))),
  };
}

/** For each term, the fewest columns that contrasts can leave it. */
export function minWidths({ variables, terms }: Columns): number[] {
  const least = ({ variable }: TermPart): number => {
    const { levels, width = 1 } = variables[variable];
    return levels === undefined ? width : Math.max(1, levels.length - 1);
  };
  return terms.map((term) => term.reduce((width, part) => width * least(part), Math.min(term.length, 1)));
}

/** For each part of a term, its level or column in each of the term's columns. The first varies fastest. */
function cellsOf({ variables }: Columns, term: readonly TermPart[]): Int32Array[] {
  const length = termWidth(variables, term);
  let repeat = 1;
  return term.map((part) => {
    const width = partWidth(variables[part.variable], part);
    const cells = Int32Array.from({ length }, (_, k) => Math.floor(k / repeat) % width);
    repeat *= width;
    return cells;
  });
}

/** Where each column of `before` is in `after`, whose factors have more levels at their ends. */
export function movedColumns(before: Columns, after: Columns): number[] {
  const places = before.hasIntercept ? [0] : [];
  let start = places.length;
  for (const term of before.terms) {
    const cells = cellsOf(before, term);
    const widths = term.map((part) => partWidth(after.variables[part.variable], part));
    for (let k = 0; k < termWidth(before.variables, term); k++)
      places.push(start + cells.reduceRight((place, cell, p) => place * widths[p] + cell[k], 0));
    start += termWidth(after.variables, term);
  }
  return places;
}

/**
 * Made-up rows, one for each cell of a term. A factor has the cell's level, and numbers have 1 in the cell's column.
 * @param found The term's variables, with the levels in the order in which they came.
 */
function unitRows(
  check: Check,
  found: readonly SchemaVariable[],
  fitted: readonly SchemaVariable[],
  cells: readonly Int32Array[],
): DesignRows {
  const rows = cells[0].length;
  const cols = found.reduce((count, { levels, width = 1 }) => count + (levels ? 0 : width), 0);
  const numbers = allocate(check, rows, cols);
  const codes: number[] = [];
  let column = 0;
  for (const [p, { levels, width = 1 }] of found.entries()) {
    if (levels === undefined) {
      for (const [row, cell] of cells[p].entries()) numbers[(column + cell) * rows + row] = 1;
      column += width;
    } else {
      const positions = runSteps(check, positionsIn(fitted[p].levels ?? [], levels));
      for (const cell of cells[p]) codes.push(positions[cell]);
    }
  }
  return { numbers: columnMajor(numbers, rows, cols), codes: new Int32Array(codes) };
}

/** The matrix that turns [indicators y] into [model y]. */
export function codingMatrix(
  check: Check,
  indicators: Columns<SchemaVariable>,
  model: Columns<SchemaVariable>,
): Matrix {
  const coding = newMatrix(check, columnCount(indicators) + 1, columnCount(model) + 1);
  let row = Number(model.hasIntercept);
  let column = row;
  if (model.hasIntercept) coding.data[0] = 1;
  for (const [t, term] of model.terms.entries()) {
    if (term.length === 0) continue;
    const cells = cellsOf(indicators, indicators.terms[t]);
    const alone: Columns<SchemaVariable> = {
      hasIntercept: false,
      variables: term.map(({ variable }) => model.variables[variable]),
      terms: [term.map((part, variable) => ({ ...part, variable }))],
    };
    const found = term.map(({ variable }) => indicators.variables[variable]);
    const design = designOf(alone, unitRows(check, found, alone.variables, cells));
    const x = runSteps(check, expand(check, design));
    for (let j = 0; j < x.cols; j++)
      coding.data.set(x.data.subarray(j * x.rows, (j + 1) * x.rows), (column + j) * coding.rows + row);
    row += x.rows;
    column += x.cols;
  }
  coding.data[coding.data.length - 1] = 1;
  return coding;
}
