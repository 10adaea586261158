// The covariance that a call's tests and intervals use: the model's own, or the one that the call chooses.
import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import type { Matrix } from '../../../matrix/matrix.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates } from '../estimates.js';
import type { ModelKind, ModelParts } from '../kind.js';
import type { CoefficientDf } from '../wald.js';
import { readChoice, type SandwichChoice } from './choice.js';
import { clusterSource } from './clusters.js';
import { classicalEstimates } from './conclude.js';
import { errorsOf, expand, requireRoot } from './factored.js';
import { describeRobust, type Factored, isSemidefinite, type RobustCovariance } from './robust.js';
import { sandwichEstimates } from './sandwich.js';

export class CovarianceInForce<Own extends Estimates = Estimates> {
  readonly se: Float64Array;
  /** The degrees of freedom of its t and F tests; infinite for z and χ². */
  readonly df: number;
  /** Such as 'clustered by firm (50 clusters)'. Undefined where it is classical. */
  readonly description: string | undefined;
  /** The model's warnings, and those about this covariance. */
  readonly warnings: readonly string[];

  /** @param estimates The model's estimates under this covariance. */
  constructor(
    private readonly check: Check,
    private readonly kind: ModelKind<Own>,
    readonly estimates: Own,
  ) {
    const { se, robust, warnings } = estimates;
    this.se = se;
    this.df = robust?.df ?? kind.dispersionDf(estimates);
    this.description = robust && describeRobust(robust);
    this.warnings = warnings;
  }

  get #factored(): Factored {
    const { check, kind, estimates } = this;
    const root = requireRoot(check, estimates);
    return estimates.robust?.factored ?? { root, meat: undefined, scale: kind.sigma(estimates) };
  }

  /** The degrees of freedom of the coefficients' tests and intervals. */
  *coefficientDf(): Steps<CoefficientDf> {
    const { check, kind, estimates } = this;
    return kind.satterthwaite ? yield* kind.satterthwaite.ofCoefficients(check, estimates) : this.df;
  }

  /** The full covariance matrix, with NaN for aliased coefficients. */
  *matrix(): Steps<Matrix> {
    const covariance = yield* expand(this.check, this.#factored);
    const { data, rows } = covariance;
    for (const [j, coefficient] of this.estimates.coefficients.entries()) {
      if (!Number.isNaN(coefficient)) continue;
      for (let k = 0; k < rows; k++) data[j + k * rows] = data[k + j * rows] = Number.NaN;
    }
    return covariance;
  }

  /** L V Lᵀ, without forming V. An aliased coefficient counts as a constant. */
  transform(l: Strided): Steps<Matrix> {
    return expand(this.check, this.#factored, l);
  }

  /** The standard error of the linear predictor of each row of a design with the model's columns. */
  rowErrors(design: Design): Steps<Float64Array> {
    const { robust } = this.estimates;
    return errorsOf(this.check, this.#factored, robust === undefined || isSemidefinite(robust), design);
  }
}

function isAlready({ type, ways, lag }: SandwichChoice, own: RobustCovariance | undefined): boolean {
  if (own?.type !== type || own.lag !== lag || own.clusters.length !== ways.length) return false;
  return ways.every(({ given }, k) => given === own.clusters[k].name);
}

/**
 * In an async call this must come before any other step, since it copies the caller's clusters.
 * @param option A `Covariance`, or undefined for the model's own.
 * @param what The option's name.
 */
export function* covarianceOf<Own extends Estimates>(
  check: Check,
  parts: ModelParts<Own>,
  option: unknown,
  what: string = 'vcov',
): Steps<CovarianceInForce<Own>> {
  const choice = readChoice(check, what, option);
  let { estimates } = parts;
  if (choice === 'classical') {
    estimates = classicalEstimates(estimates);
  } else if (choice !== undefined && !isAlready(choice, estimates.robust)) {
    const sources = choice.ways.map((way) => clusterSource(check, way));
    estimates = yield* sandwichEstimates(check, parts, choice, sources);
  }
  return new CovarianceInForce(check, parts.kind, estimates);
}
