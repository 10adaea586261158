import type { Check } from '../../checks/check.js';
import { KeptTable } from '../../data/copies.js';
import { asRawTable, type Data } from '../../data/table.js';
import { spellOut, withTerms } from '../../formula/rewrite.js';
import type { Terms } from '../../formula/terms.js';
import { type Call, heavySteps } from '../../native/heavy.js';
import type { AsyncOptions } from '../../native/job.js';
import { part, pause, type Steps } from '../../native/steps.js';
import { formatSteps, type StepRow } from '../../print/selection.js';
import { MODEL_MATRIX } from '../core/define-model.js';
import { type ModelParts, partsOf } from '../core/estimated-model.js';
import type { AnyModel } from '../core/model.js';
import { requireRecipe } from '../core/recipe.js';
import type { Refit, Selection, Submodel } from '../core/refit.js';
import { listSome } from '../core/wording.js';
import { aicOf, checkPenalty } from './drop1.js';
import { FittedRegression } from './fitted-regression.js';
import { addable, droppable, type NamedTerm, namedTerms, readScope, type Scope } from './step-scope.js';
import { type Space, Spaces } from './step-space.js';
import { type TestTable, tableOf } from './table.js';
import { selectionWithout } from './term-hypotheses.js';
import { cannotRefit, isLinear } from './term-tables.js';
import { residualDfOf } from './term-wald.js';
import { fitAgain, withoutDot } from './update.js';

/** The options of `step`. */
export interface StepOptions {
  /**
   * The largest model's right side, such as '~ a * b', in which a dot stands for the model's own terms. With `lower`,
   * the terms of that formula are never dropped.
   */
  scope?: string | { lower?: string | undefined; upper?: string | undefined } | undefined;
  /**
   * Whether to add terms, drop them or do both. As in R, it is 'both' by default where there is a scope, and otherwise
   * 'backward'.
   */
  direction?: 'both' | 'backward' | 'forward' | undefined;
  /** The penalty for each parameter: 2 by default, which is the AIC's, and the log of the number of rows for the BIC. */
  k?: number | undefined;
  /** The maximum number of steps; 1000 by default. */
  steps?: number | undefined;
}

/** What `step` adds to its final model. */
export interface Stepped {
  /** The first model and then each step, as the `anova` of R's result. */
  readonly steps: TestTable<StepRow>;
}

/** The two forms of `step`. */
export interface Step {
  <Model extends AnyModel>(model: Model, data: Data, options?: StepOptions | undefined): Model & Stepped;
  /** Takes `signal` and `onProgress` besides the options of the sync form. */
  async<Model extends AnyModel>(
    model: Model,
    data: Data,
    options?: (StepOptions & AsyncOptions) | undefined,
  ): Promise<Model & Stepped>;
}

/** R ends the search at a step that makes the AIC worse by this much. */
const MIN_WORSENING = 1e-7;
/** AICs within this relative distance are tied, and the first in R's order wins. */
const TIE = 1e-13;

/** The progress at which the frame, the first model and the search are done. The rest is for the last model's fit. */
const PROGRESS = { frame: 0.05, first: 0.1, search: 0.95 };
/** A linear model's search reads no rows, so it takes little of the time. */
const LINEAR_PROGRESS = { frame: 0.25, first: 0.6, search: 0.7 };

type Searchable = Refit & Required<Pick<Refit, 'over'>>;

interface Search {
  readonly check: Check;
  readonly spaces: Spaces;
  readonly scope: Scope;
  readonly direction: 'both' | 'backward' | 'forward';
  readonly k: number;
  readonly warnings: Set<string>;
}

/** A model on the path. */
interface Position {
  /** Its formula's right side. */
  readonly right: string;
  readonly space: Space;
  readonly refit: Searchable;
  readonly fit: Submodel;
}

interface Move {
  readonly sign: '+' | '-';
  readonly term: NamedTerm;
  readonly df: number;
  readonly aic: number;
}

function searchable(check: Check, parts: ModelParts): Searchable {
  const { refit } = parts.can;
  if (parts.kind.randomEffects)
    throw check.error(
      'ERR_VALUE',
      `expected a model without random effects, since step does not search mixed models; got a model of kind '${parts.kind.name}'. Use drop1 and update on the fitted model`,
    );
  if (refit?.over === undefined) throw cannotRefit(check, parts);
  return refit as Searchable;
}

function warnOfNonConvergence({ warnings }: Search, fits: readonly Submodel[]): void {
  if (fits.some(({ hasNotConverged }) => hasNotConverged))
    warnings.add('some of the models that were compared did not converge');
}

/** The right side of the formula to which a move leads. */
function moved({ spaces }: Search, right: string, sign: Move['sign'], term: NamedTerm): string {
  return spellOut(spaces.termsOf(`${right} ${sign} ${term.text}`));
}

function* deletions(search: Search, { right, space, refit, fit }: Position): Steps<Move[]> {
  const { check, spaces, scope, k } = search;
  const terms = spaces.termsOf(right);
  const current = namedTerms(terms);
  const candidates = search.direction === 'forward' ? [] : droppable(current, scope);
  if (candidates.length === 0) return [];
  const base = space.select(terms);
  const selections = candidates.map((term) =>
    refit.recodesCandidates
      ? space.select(spaces.termsOf(moved(search, right, '-', term)))
      : selectionWithout(base, [current.indexOf(term) + 1]),
  );
  const fits = yield* space.submodels(check, refit)(selections, base);
  warnOfNonConvergence(search, fits);
  return fits.map((smaller, t) => ({
    sign: '-',
    term: candidates[t],
    df: fit.rank - smaller.rank,
    aic: aicOf(refit, k, smaller, fit),
  }));
}

/** The model, and then the model with each candidate, as subsets of the columns of `terms`, which has all of them. */
function subsetsOfAll(
  search: Search,
  space: Space,
  terms: Terms,
  current: readonly NamedTerm[],
  candidates: readonly NamedTerm[],
): Selection[] {
  const combined = namedTerms(terms);
  const numbers = new Map(combined.map(({ key }, t) => [key, t + 1]));
  const numberOf = ({ key }: NamedTerm): number => numbers.get(key) as number;
  // R finds the model's own terms by their labels, and misses an interaction whose variables come in a new order.
  const missed = current.filter((term) => combined[numberOf(term) - 1].label !== term.label);
  if (missed.length > 0)
    search.warnings.add(
      `as in R, additions were judged without ${listSome(missed.map(({ label }) => label))}, so the path may be wrong; write every main effect before the interactions`,
    );
  const absent = [...candidates, ...missed].map(numberOf);
  const all = space.select(terms);
  return [absent, ...candidates.map((_, t) => absent.toSpliced(t, 1))].map((left) => selectionWithout(all, left));
}

/** As in R's add1, the rows are those of the model with all of the candidates. */
function* additions(search: Search, { right, space: own, refit }: Position): Steps<{ moves: Move[]; aic?: number }> {
  const { check, spaces, scope, k } = search;
  const current = namedTerms(spaces.termsOf(right));
  const candidates = search.direction === 'backward' ? [] : addable(current, scope);
  if (candidates.length === 0) return { moves: [] };
  const terms = spaces.termsOf(spellOut(spaces.termsOf([right, ...candidates.map(({ text }) => text)].join(' + '))));
  const space = yield* part(0, 0, spaces.of(terms));
  if (space.rows < own.rows)
    search.warnings.add(
      `terms of the scope have missing values, so additions were judged on ${space.rows} of the ${own.rows} rows, and AICs on different rows are not comparable; fit the model to the complete rows`,
    );
  const [base, ...selections] = refit.recodesCandidates
    ? [right, ...candidates.map((term) => moved(search, right, '+', term))].map((side) =>
        space.select(spaces.termsOf(side)),
      )
    : subsetsOfAll(search, space, terms, current, candidates);
  const [baseFit, ...fits] = yield* space.submodels(check, refit)([base, ...selections], base);
  warnOfNonConvergence(search, fits);
  const moves = fits.map(
    (larger, t): Move => ({
      sign: '+',
      term: candidates[t],
      df: larger.rank - baseFit.rank,
      aic: aicOf(refit, k, larger, baseFit),
    }),
  );
  return { moves, aic: aicOf(refit, k, baseFit, baseFit) };
}

function* bestMove(search: Search, position: Position, aic: number): Steps<Move | undefined> {
  const leaving = yield* part(0, 0.5, deletions(search, position));
  const idle = leaving.findLast(({ df }) => df === 0);
  if (idle) return idle;
  const entering = yield* part(0.5, 1, additions(search, position));
  // Where nothing can leave, R takes the model's own AIC from the table of additions too.
  const staying = leaving.length > 0 ? aic : (entering.aic ?? aic);
  let best: Move | undefined;
  for (const move of [...leaving, ...entering.moves.filter(({ df }) => df !== 0)]) {
    const least = best?.aic ?? staying;
    if (move.aic < least - TIE * Math.abs(least)) best = move;
  }
  return best;
}

function* fitted({ spaces }: Search, right: string): Steps<object> {
  const { call, recipe, formula, data } = spaces;
  const options = right === formula.right[0] ? { start: recipe.options.start } : {};
  return yield* fitAgain({ ...call, options }, recipe, withTerms(formula, right), data);
}

function* positionAt(
  search: Search,
  right: string,
  space: Space,
  refit: Searchable,
): Steps<Position & { model?: object }> {
  const { check, spaces } = search;
  if (refit.aic === undefined) {
    const [fit] = yield* space.submodels(check, refit)([space.select(spaces.termsOf(right))]);
    return { right, space, refit, fit };
  }
  const model = yield* fitted(search, right);
  const own = searchable(check, partsOf(check, model));
  return { right, space, refit: own, fit: own.own, model };
}

function aicAt({ check, k }: Search, { refit, fit }: Position): number {
  const aic = aicOf(refit, k, fit, fit);
  if (Number.isFinite(aic)) return aic;
  const reason = Number.isNaN(aic) ? 'a quasi family has none, so test terms with drop1' : 'it fits exactly';
  throw check.error('ERR_VALUE', `expected a model with a finite AIC; got ${aic}: ${reason}`);
}

function* search(call: Call<'scope' | 'direction' | 'k' | 'steps'>, model: unknown, data: unknown): Steps<object> {
  const { check, options, isAsync } = call;
  const parts = partsOf(check, model);
  const refit = searchable(check, parts);
  const recipe = requireRecipe(check, model);
  const formula = withoutDot(check, recipe.formula, parts.estimates.schema);
  const scope = readScope(check, options.scope, formula, refit.isSpecial);
  const direction =
    check.choice('direction', options.direction, ['both', 'backward', 'forward']) ??
    (options.scope === undefined ? 'backward' : 'both');
  const k = checkPenalty(check, options.k);
  const maxSteps = check.integer(
    'steps',
    options.steps === undefined ? 1000 : options.steps,
    0,
    Number.MAX_SAFE_INTEGER,
  );
  const spaces = new Spaces(
    call,
    recipe,
    formula,
    new KeptTable(check, asRawTable(check, 'data', data), isAsync),
    refit.isSpecial,
  );
  const state: Search = { check, spaces, scope, direction, k, warnings: new Set() };

  const [first] = formula.right;
  const entering = direction === 'backward' ? [] : scope.upper.map(({ text }) => text);
  const done = isLinear(parts) ? LINEAR_PROGRESS : PROGRESS;
  yield* part(0, done.frame, spaces.of(spaces.termsOf([first, ...entering].join(' + '))));
  const space = yield* part(done.frame, done.frame, spaces.of(spaces.termsOf(first)));
  const fittedRows = (FittedRegression.fitOf(model)?.rows.frame ?? refit.frame)?.design.rows ?? space.rows;
  if (space.rows !== fittedRows)
    throw check.error(
      'ERR_DATA',
      `expected data to give the ${fittedRows} rows that the model was fitted to; got ${space.rows}`,
    );
  let position = yield* part(done.frame, done.first, positionAt(state, first, space, refit));
  let aic = aicAt(state, position);
  const rowOf = (step: string, { fit }: Position, before?: Submodel): StepRow => ({
    step,
    df: (before?.rank ?? Number.NaN) - fit.rank,
    deviance: Math.abs((before?.deviance ?? Number.NaN) - fit.deviance),
    residualDf: residualDfOf(parts) + refit.own.rank - fit.rank,
    residualDeviance: fit.deviance,
    aic,
  });
  const rows = [rowOf('', position)];

  // The number of steps is not known ahead, so each takes a share of the progress that is left: less, with more terms.
  const kept = 1 - 2 / Math.max(scope.upper.length, parts.estimates.schema.terms.length, 4);
  for (let left = done.search - done.first; rows.length <= maxSteps; left *= kept) {
    const [from, to] = [done.search - left, done.search - left * kept];
    const move = yield* part(from, to, bestMove(state, position, aic));
    if (move === undefined) break;
    const step = `${move.sign} ${move.term.label}`;
    const right = moved(state, position.right, move.sign, move.term);
    const next = yield* part(to, to, spaces.of(spaces.termsOf(right)));
    if (next.rows !== space.rows)
      throw check.error(
        'ERR_DATA',
        `expected every model to have the same rows, but the step '${step}' turns ${space.rows} into ${next.rows}; remove the rows with missing values first, or leave them out with subset`,
      );
    const [before, aicBefore] = [position.fit, aic];
    position = yield* part(to, to, positionAt(state, right, next, position.refit));
    aic = aicAt(state, position);
    if (aic >= aicBefore + MIN_WORSENING) {
      state.warnings.add(
        `the last step, '${step}', raised the AIC once the model was refitted; as in R, it is taken but not listed`,
      );
      break;
    }
    rows.push(rowOf(step, position, before));
    yield* pause();
  }

  const last = (position.model ?? (yield* part(done.search, 1, fitted(state, position.right)))) as {
    warnings: string[];
  };
  const steps = tableOf(rows, last, [...state.warnings], () => formatSteps(rows));
  last.warnings.push(...state.warnings);
  return Object.assign(last, { steps });
}

/**
 * Chooses terms by the AIC, adding or dropping one at a time, along the path of R's `step`. It gives the last model,
 * fitted with the first one's options, whose `steps` lists the path. That model's own tests take no account of the search.
 * @throws `ERR_DATA` where a step would change the rows, as missing values can.
 * @example
 * const data = { y: [1, 3, 4, 6, 7, 9], x: [1, 2, 3, 4, 5, 6], z: [1, 0, 0, 1, 1, 1] };
 * console.log(step(lm('y ~ x + z', data), data).steps);
 */
export const step: Step = heavySteps(
  { name: 'step', operands: ['model', 'data'], subject: MODEL_MATRIX, options: ['scope', 'direction', 'k', 'steps'] },
  search,
) as Step;
