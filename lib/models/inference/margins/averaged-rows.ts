// How the mean response of a sample of rows changes with one predictor.

import type { Check } from '../../../checks/check.js';
import { MS_PER_DAY } from '../../../dates/calendar.js';
import { type Design, sumRows } from '../../../design/design.js';
import { isDates } from '../../../formula/dates/times.js';
import { designOfTerms, HeldScope, type VariableValue } from '../../../formula/grid/held-scope.js';
import type { InputUse } from '../../../formula/grid/input-uses.js';
import { apply, type LazyColumn, stored, ZERO } from '../../../formula/lazy/columns.js';
import { Differentiator } from '../../../formula/lazy/derivative.js';
import { evaluateRows } from '../../../formula/lazy/program.js';
import { memoryOf, recallOffset, recallVariable } from '../../../formula/new-rows.js';
import type { Numbers, Value } from '../../../formula/values.js';
import { allocate } from '../../../matrix/storage.js';
import type { LinkName } from '../../../native/model-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import type { Estimates } from '../../core/estimates.js';
import { columnsOfTerms } from './mean-functions.js';
import type { Sample } from './sample.js';

/** A mean over the rows, and its derivative in each of the design's coefficients. */
export interface Average {
  readonly value: number;
  readonly gradient: Float64Array;
  /** The columns of the design that the predictor enters. */
  readonly moved: readonly number[];
}

/** Some of the linear predictor's terms. Each column stands for one of the design's, or with −1 for an offset. */
interface Piece {
  readonly design: Design;
  readonly columns: readonly number[];
}

type Term = Parameters<typeof designOfTerms>[2][number];

export class AveragedRows {
  readonly #check: Check;
  readonly #estimates: Estimates;
  readonly #link: LinkName;
  readonly #sample: Sample;
  /** One for each column of the design. */
  readonly #coefficients: Float64Array;
  readonly #columns: readonly (readonly number[])[];
  #derivatives: { slopes: Float64Array; curvatures: Float64Array } | undefined;
  /** Two scratch vectors, with an element for each row, which each predictor uses in turn. */
  readonly #scratch: readonly Float64Array[];

  constructor(check: Check, estimates: Estimates, link: LinkName, coefficients: Float64Array, sample: Sample) {
    [this.#check, this.#estimates, this.#link, this.#coefficients, this.#sample] = [
      check,
      estimates,
      link,
      coefficients,
      sample,
    ];
    this.#columns = columnsOfTerms(estimates.schema);
    this.#scratch = [0, 1].map(() => allocate(check, sample.eta?.length ?? 0, 1));
  }

  /** The variables and offsets that use a column, with that column set to `value`. */
  *#evaluate(use: InputUse, value: Value): Steps<{ changed: Map<number, VariableValue>; offsets: Numbers[] }> {
    const { schema } = this.#estimates;
    const memory = memoryOf(this.#check, schema);
    const scope = new HeldScope(this.#sample.data, memory, new Map([[use.name, value]]), 'missing');
    const changed = new Map<number, VariableValue>();
    for (const v of use.variables)
      changed.set(v, {
        variable: schema.variables[v],
        value: yield* recallVariable(scope, memory, schema.variables[v]),
      });
    const offsets: Numbers[] = [];
    for (const k of use.offsets) offsets.push(yield* recallOffset(scope, memory, schema.offsets[k] as string));
    return { changed, offsets };
  }

  /** @param formsOf Gives the terms whose sum replaces a term. Each has that term's shape, and there may be none. */
  *#piece(formsOf: (parts: Term, variables: readonly number[]) => Term[], offsets: readonly Numbers[]): Steps<Piece> {
    const { data, rows, variables } = this.#sample;
    const [terms, columns]: [Term[], (readonly number[])[]] = [[], []];
    for (const [t, term] of this.#estimates.schema.terms.entries()) {
      const parts = term.map(({ variable, contrasts }) => ({ of: variables[variable], contrasts }));
      for (const form of formsOf(
        parts,
        term.map(({ variable }) => variable),
      )) {
        terms.push(form);
        columns.push(this.#columns[t]);
      }
    }
    for (const value of offsets) terms.push([{ of: { variable: { expression: 'offset' }, value } }]);
    return { design: yield* designOfTerms(data, rows, terms), columns: [...columns.flat(), ...offsets.map(() => -1)] };
  }

  /** into = start + sign × the piece's share of the linear predictor */
  #predict({ design, columns }: Piece, sign: number, start: Float64Array | undefined, into: Float64Array): Steps<void> {
    const coefficients = Float64Array.from(columns, (j) => sign * (j < 0 ? 1 : this.#coefficients[j]));
    return kernel('linearPredictor', [...design.arrays, coefficients, start, into]);
  }

  /** The weighted mean of the piece's share of the linear predictor. */
  *#average({ design, columns }: Piece, weights: Float64Array | undefined): Steps<Average> {
    const { data: sums } = yield* sumRows(this.#check, design, weights);
    const gradient = new Float64Array(this.#coefficients.length);
    let value = 0;
    for (const [k, j] of columns.entries()) {
      if (j >= 0) gradient[j] += sums[k] / design.rows;
      value += ((j < 0 ? 1 : this.#coefficients[j]) * sums[k]) / design.rows;
    }
    return { value, gradient, moved: columns.filter((j) => j >= 0) };
  }

  /** The mean derivative of the response with respect to a numeric input. For a date it is per day. */
  *slope(use: InputUse, x: Numbers): Steps<Average & { hasSteps: boolean }> {
    const check = this.#check;
    const { design, eta } = this.#sample;
    const differentiator = isDates(x)
      ? new Differentiator(x.dates.times[0], MS_PER_DAY)
      : new Differentiator(x.cells[0]);
    const derive = ({ cells }: Value): Numbers => ({
      type: 'numeric',
      perRow: true,
      cells: cells.map((cell): LazyColumn => differentiator.of(cell) ?? ZERO),
    });
    const { changed, offsets } = yield* this.#evaluate(use, x);
    const derived = new Map<number, VariableValue>();
    for (const [v, { variable, value }] of changed)
      if (variable.levels === undefined) derived.set(v, { variable, value: derive(value) });
    const offsetSlopes = offsets.map(derive);
    const hasSteps = differentiator.hasSteps || derived.size < changed.size;
    // The product rule.
    const piece = yield* this.#piece(
      (parts, variables) =>
        variables.flatMap((v, k) => {
          const of = derived.get(v);
          return of === undefined ? [] : [parts.with(k, { of })];
        }),
      offsetSlopes,
    );
    if (eta === undefined) return { ...(yield* this.#average(piece, undefined)), hasSteps };

    if (this.#derivatives === undefined) {
      this.#derivatives = { slopes: allocate(check, eta.length, 1), curvatures: allocate(check, eta.length, 1) };
      yield* kernel('linkDerivatives', [this.#link, eta, this.#derivatives.slopes, this.#derivatives.curvatures]);
    }
    const { value, gradient, moved } = yield* this.#average(piece, this.#derivatives.slopes);
    // A coefficient also moves each row along the link's curve, which changes the slope there.
    const [change, bend] = this.#scratch;
    yield* this.#predict(piece, 1, undefined, change);
    yield* evaluateRows(check, eta.length, [
      { columns: [apply('*', stored(change), stored(this.#derivatives.curvatures))], into: bend },
    ]);
    const { data: sums } = yield* sumRows(check, design, bend);
    return { value, gradient: gradient.map((own, j) => own + sums[j] / design.rows), moved, hasSteps };
  }

  /** The mean response with a column set to each of `values` in all rows, up to a constant that they share. */
  *meansAt(use: InputUse, actual: Value, values: readonly Value[]): Steps<Average[]> {
    const pieceAt = function* (rows: AveragedRows, value: Value): Steps<Piece> {
      const { changed, offsets } = yield* rows.#evaluate(use, value);
      return yield* rows.#piece(
        (parts, variables) =>
          variables.some((v) => changed.has(v))
            ? [parts.map((part, k) => ({ ...part, of: changed.get(variables[k]) ?? part.of }))]
            : [],
        offsets,
      );
    };
    const { design, eta } = this.#sample;
    const means: Average[] = [];
    if (eta === undefined) {
      for (const value of values) means.push(yield* this.#average(yield* pieceAt(this, value), undefined));
      return means;
    }
    const rest = allocate(this.#check, eta.length, 1);
    yield* this.#predict(yield* pieceAt(this, actual), -1, eta, rest);
    const [changedEta, slopes] = this.#scratch;
    for (const value of values) {
      const piece = yield* pieceAt(this, value);
      yield* this.#predict(piece, 1, rest, changedEta);
      const total = yield* kernel('linkDerivatives', [this.#link, changedEta, slopes, undefined]);
      const gradient = (yield* sumRows(this.#check, design, slopes)).data.map((sum) => sum / design.rows);
      const own = yield* this.#average(piece, slopes);
      for (const j of own.moved) gradient[j] = own.gradient[j];
      means.push({ value: total / design.rows, gradient, moved: own.moved });
    }
    return means;
  }
}
