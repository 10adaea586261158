// The hypothesis of each fixed term, as rows L with L β = 0 (Kuznetsova, Brockhoff and Christensen, 2017). The rows
// themselves matter and not only their span, since the denominator's degrees of freedom depend on them.
import type { Check } from '../../../checks/check.js';
import { partWidth, type TermPart } from '../../../design/columns.js';
import { type Design, designOf, designOfMatrix, expand } from '../../../design/design.js';
import type { Schema } from '../../../formula/schema.js';
import { allocate, columnMajor, columnOf, newLayout } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates } from '../../core/estimates.js';
import { relativesOf } from '../../inference/term-hypotheses.js';
import { denseStrategy, Reducer } from '../../least-squares/reduced-rows.js';

/**
 * The R of a design's QR factorisation. It has a last column of zeros.
 * @param weights Rows of weight 0 are left out. As in lmerTest, all the others count equally.
 */
export function* triangleOf(check: Check, design: Design, weights?: Float64Array): Steps<Strided> {
  const reducer = new Reducer(check, denseStrategy(design.cols), false);
  const counts = weights?.includes(0) ? weights.map(Math.sign) : undefined;
  return (yield* reducer.reduce(design, allocate(check, design.rows, 1), counts))[3];
}

/**
 * For each term, the numbers of those that contain it in SAS's sense: they add factors to it, and no numbers. In type 2,
 * lmerTest counts several columns, such as poly(x, 2), as a factor.
 */
export function containersOf(schema: Schema, type: number): number[][] {
  const isNumber = ({ variable, contrasts }: TermPart): boolean =>
    contrasts === undefined && (type === 3 || schema.variables[variable].width === 1);
  const numbersIn = (t: number): number => schema.terms[t].filter(isNumber).length;
  return relativesOf(schema).map((relatives, t) => relatives.filter((other) => numbersIn(other - 1) === numbersIn(t)));
}

function hasMainEffect({ terms }: Schema, { variable }: TermPart): boolean {
  return terms.some((term) => term.length === 1 && term[0].variable === variable);
}

/** What `container` adds to `term` without having a main effect, as b in a/b. lmerTest does not average over those. */
export function nestedParts(schema: Schema, term: number, container: number): TermPart[] {
  const isOwn = (part: TermPart): boolean => schema.terms[term - 1].some(({ variable }) => variable === part.variable);
  return schema.terms[container - 1].filter((part) => !isOwn(part) && !hasMainEffect(schema, part));
}

/** What a term adds to the columns of all the terms but `later`. Terms are numbered as in `Schema.assign`. */
export function* adjustedRows(
  check: Check,
  { coefficients, schema: { assign } }: Estimates,
  triangle: Strided,
  term: number,
  later: readonly number[],
): Steps<Strided> {
  const columnsOf = (isWanted: (owner: number) => boolean): number[] =>
    [...assign.keys()].filter((j) => isWanted(assign[j]) && !Number.isNaN(coefficients[j]));
  const [before, own] = [
    columnsOf((owner) => owner !== term && !later.includes(owner)),
    columnsOf((owner) => owner === term),
  ];
  const order = [...before, ...own, ...columnsOf((owner) => later.includes(owner))];
  const l = newLayout(check, own.length, assign.length);
  if (own.length === 0) return l;
  const reordered = newLayout(check, triangle.rows, order.length);
  for (const [k, j] of order.entries()) columnOf(reordered, k).set(columnOf(triangle, j));
  const r = yield* triangleOf(check, designOfMatrix(reordered));
  for (let i = 0; i < own.length; i++) {
    const row = before.length + i;
    for (let k = row; k < order.length; k++) columnOf(l, order[k])[i] = columnOf(r, k)[row] / columnOf(r, row)[row];
  }
  return l;
}

export function unitRows(check: Check, { coefficients, schema: { assign } }: Estimates, term: number): Strided {
  const own = [...assign.keys()].filter((j) => assign[j] === term && !Number.isNaN(coefficients[j]));
  const l = newLayout(check, own.length, assign.length);
  for (const [i, j] of own.entries()) columnOf(l, j)[i] = 1;
  return l;
}

/** A row for each level of a factor, or each column of numbers, and a column for each that the part gives. */
function* codingOf(check: Check, { variables }: Schema, part: TermPart): Steps<number[][]> {
  const variable = variables[part.variable];
  const width = partWidth(variable, part);
  if (variable.levels === undefined)
    return Array.from({ length: width }, (_, i) => Array.from({ length: width }, (_, j) => Number(i === j)));
  const codes = Int32Array.from(variable.levels.keys());
  const columns = { hasIntercept: false, variables: [variable], terms: [[{ ...part, variable: 0 }]] };
  const numbers = columnMajor(new Float64Array(), codes.length, 0);
  return (yield* expand(check, designOf(columns, { numbers, codes }))).toArray();
}

/** The first of its rows and of its columns vary fastest, as a term's columns do. */
function kronecker(a: readonly number[][], b: readonly number[][]): number[][] {
  return b.flatMap((outer) => a.map((inner) => outer.flatMap((factor) => inner.map((cell) => cell * factor))));
}

/**
 * Type 3, which is the same under any contrasts: each level against the first, averaged with equal weights over the
 * other factors of the terms that contain it.
 */
export function* marginalRows(
  check: Check,
  schema: Schema,
  term: number,
  containers: readonly number[],
): Steps<Strided> {
  const own = schema.terms[term - 1];
  let l: Strided | undefined;
  for (const owner of [term, ...containers]) {
    let block = [[1]];
    for (const part of schema.terms[owner - 1]) {
      const coding = yield* codingOf(check, schema, part);
      const tested = own.find(({ variable }) => variable === part.variable);
      let rows = coding;
      if (tested === undefined && !hasMainEffect(schema, part)) rows = [coding[0]];
      else if (tested === undefined)
        rows = [coding[0].map((_, j) => coding.reduce((sum, row) => sum + row[j], 0) / coding.length)];
      else if (tested.contrasts !== undefined && tested.contrasts !== 'none')
        rows = coding.slice(1).map((row) => row.map((cell, j) => cell - coding[0][j]));
      block = kronecker(block, rows);
    }
    l ??= newLayout(check, block.length, schema.assign.length);
    const first = schema.assign.indexOf(owner);
    for (const [i, row] of block.entries())
      for (const [j, cell] of row.entries()) l.data[i + (first + j) * l.rows] = cell;
  }
  return l as Strided;
}
