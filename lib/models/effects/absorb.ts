// Takes effects out of columns. docs/architecture.md describes the method.
import type { Check } from '../../checks/check.js';
import { allocate, columnMajor, columnOf, newLayout } from '../../matrix/storage.js';
import { kernel, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import type { Effects } from './arrange.js';

/** The error allowed in a column, relative to its length once the effects are removed. */
export const TIGHT_TOLERANCE = 1e-10;
const MAX_ABSORB_ITERATIONS = 10_000;

/**
 * A column counts as absorbed if less than this share of it is left, as in `lm`. The share is of its length without the
 * largest effect, which is removed exactly.
 */
const ABSORBED_SHARE = 1e-7;
/** A column also counts as absorbed if only this share of its original length is left, which is rounding error. */
const ROUNDING_SHARE = 1e-14;

/** Takes the effects out of the same column-major columns again and again, as their weights change. */
export class Absorber {
  /** For each column, the effects that have been taken out of it so far. */
  readonly values: Strided;
  /** How the last call of `absorb` ended. */
  converged = true;
  iterations = 0;
  readonly #lengths: Strided;
  /** The preconditioner that the last call ended on, from which the next one starts. */
  #stage = 0;

  constructor(
    check: Check,
    readonly effects: Effects,
    readonly columns: Strided,
  ) {
    this.values = newLayout(check, effects.levels, columns.cols);
    this.#lengths = newLayout(check, columns.cols, 3);
  }

  *absorb(weights: Float64Array | undefined, tolerance: number = TIGHT_TOLERANCE): Steps<void> {
    const { arrays, starts, levels } = this.effects;
    if (levels === 0) return;
    const control = [tolerance, MAX_ABSORB_ITERATIONS, this.#stage] as const;
    const outputs = [this.columns, this.values, this.#lengths] as const;
    const facts = yield* kernel('absorbEffects', [...arrays, starts, weights, ...control, ...outputs]);
    [this.converged, this.iterations, this.#stage] = [facts.converged, facts.iterations, facts.stage];
  }

  /** Whether the effects explain column j entirely. Valid only after a call at the tight tolerance. */
  isAbsorbed(j: number): boolean {
    const [given, centred, left] = [0, 1, 2].map((k) => columnOf(this.#lengths, k)[j]);
    return this.effects.levels > 0 && left <= Math.max(ABSORBED_SHARE * centred, ROUNDING_SHARE * given);
  }
}

export interface Absorbed {
  /** The effects that were taken out: a row for each level, and a column for each column. */
  readonly values: Strided;
  readonly converged: boolean;
}

/** Overwrites each column with its weighted least-squares residual on the effects: exactly 0 if they explain it. */
export function* absorb(
  check: Check,
  effects: Effects,
  columns: Strided,
  weights: Float64Array | undefined,
): Steps<Absorbed> {
  const absorber = new Absorber(check, effects, columns);
  yield* absorber.absorb(weights);
  for (let j = 0; j < columns.cols; j++) if (absorber.isAbsorbed(j)) columnOf(columns, j).fill(0);
  return { values: absorber.values, converged: absorber.converged };
}

/** Adds to each row of `sums` the values of its levels. */
export function* addEffects({ arrays, levels }: Effects, values: Float64Array, sums: Float64Array): Steps<void> {
  if (levels > 0) yield* kernel('addEffects', [...arrays, values, sums]);
}

/**
 * A random change of the effects, of about 1 in size, that changes no fitted row. A new row's prediction is identified
 * if this change leaves it unchanged too. Connected components would answer that only for two effects.
 */
export function* freeDirection(check: Check, effects: Effects): Steps<Float64Array> {
  const direction = allocate(check, effects.levels, 1);
  if (effects.groupings.length < 2) return direction;
  yield* kernel('fillRandom', [1, 'normal', direction]);
  const absorber = new Absorber(check, effects, columnMajor(allocate(check, effects.rows, 1), effects.rows, 1));
  yield* addEffects(effects, direction, absorber.columns.data);
  yield* absorber.absorb(undefined);
  for (let a = 0; a < direction.length; a++) direction[a] -= absorber.values.data[a];
  return direction;
}
