import { Check } from '../../checks/check.js';
import { guardMethods } from '../../checks/receiver.js';
import { rowNumber } from '../../data/row-numbers.js';
import { runSteps } from '../../native/steps.js';
import { diagnosticPlots } from '../../plot/diagnostics.js';
import { MAX_DF_TO_LIST_RESIDUALS } from '../../print/index.js';
import type { ModelParts } from '../core/estimated-model.js';
import type { QuartileDigest, ResidualDigest } from '../core/estimates.js';
import type { Capabilities, FittedRows, WeightedRows } from '../core/kind.js';
import { dataRow, listOf, padded, quartilesOf, tabulate } from '../core/rows.js';
import { Diagnostics } from './diagnostics.js';
import { marginCapabilities } from './margins/capabilities.js';
import { Regression } from './regression.js';

const RESIDUAL_TYPES = ['deviance', 'pearson', 'working', 'response'] as const;

/** What a kind hands over of a fit in memory. The other capabilities follow from the rows. */
export interface Fit extends Omit<ModelParts, 'can'> {
  readonly can: Pick<Capabilities, 'logLik' | 'anova' | 'refit' | 'leadingFit' | 'profile'>;
  readonly rows: FittedRows;
  /** The coefficients whose joint test the summary shows. */
  readonly tested?: () => readonly number[];
  /** The degrees of freedom of the dispersion that `rstudent` estimates, where they are not the kind's. */
  readonly studentisedDf?: number | undefined;
}

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}

function capabilitiesOf({ estimates, can, rows, tested }: Fit, weighted: () => WeightedRows): Capabilities {
  const { frame } = rows;
  const isWeighted = (): boolean => frame.weights?.some((weight, _, all) => weight !== all[0]) ?? false;
  const quartiles = (): QuartileDigest => ({ weighted: isWeighted(), residuals: quartilesOf(weighted().deviance) });
  // A few residuals are shown one by one, as R shows them.
  const list = (): ResidualDigest => ({ weighted: isWeighted(), residuals: listOf(frame, weighted().deviance) });
  return {
    logLik: can.logLik,
    anova: can.anova,
    refit: can.refit,
    leadingFit: can.leadingFit,
    profile: can.profile,
    ...marginCapabilities(estimates, rows),
    *scores(check) {
      const working = yield* rows.working(check);
      return { design: frame.design, ...working, hasLeverages: true, rows: frame, tested: tested?.() };
    },
    quartiles,
    digest: estimates.dfResidual <= MAX_DF_TO_LIST_RESIDUALS ? list : undefined,
    linearPredictor: () => padded(frame, rows.linearPredictor()),
  };
}

/** What follows from a regression's rows. Each is worked out when it is first asked for. */
export class FittedRegression extends Regression {
  readonly #fit: Fit;
  readonly #weighted: () => WeightedRows;
  #fittedValues: Float64Array | undefined;
  #residuals: Float64Array | undefined;
  #knownDiagnostics: Diagnostics | undefined;

  constructor(fit: Fit) {
    const weighted = once(fit.rows.weighted);
    super({ kind: fit.kind, estimates: fit.estimates, can: capabilitiesOf(fit, weighted) });
    this.#fit = fit;
    this.#weighted = weighted;
  }

  /** The fit behind a model that has its rows. */
  static fitOf(model: unknown): Fit | undefined {
    return typeof model === 'object' && model !== null && #fit in model ? model.#fit : undefined;
  }

  get #diagnostics(): Diagnostics {
    const { kind, estimates, rows } = this.#fit;
    const check = new Check('hatValues');
    this.#knownDiagnostics ??= new Diagnostics(
      check,
      rows.frame.design,
      estimates,
      this.#weighted(),
      kind.sigma(estimates),
    );
    return this.#knownDiagnostics;
  }

  #padded(values: Float64Array, filler?: number): Float64Array {
    return padded(this.#fit.rows.frame, values, filler);
  }

  /** Overwrites the linear predictors. */
  #means(values: Float64Array): Float64Array {
    const { kind, estimates } = this.#fit;
    if (kind.inverseLink) runSteps(new Check('fittedValues'), kind.inverseLink(estimates, values));
    return values;
  }

  get fittedValues(): Float64Array {
    this.#fittedValues ??= this.#means(this.#padded(this.#fit.rows.linearPredictor()));
    return this.#fittedValues;
  }

  get residuals(): Float64Array {
    this.#residuals ??= this.#padded(this.#fit.rows.residuals());
    return this.#residuals;
  }

  residualsOf(type: unknown): Float64Array {
    const check = new Check('residualsOf');
    const { rows } = this.#fit;
    const chosen = check.choice('type', type ?? null, RESIDUAL_TYPES) ?? 'deviance';
    if (chosen === 'working') return this.#padded(runSteps(check, rows.working(check)).residuals);
    if (chosen !== 'response') return this.#padded(this.#weighted()[chosen]);
    const means = this.#means(rows.linearPredictor().slice());
    return this.#padded(tabulate(means.length, (i) => rows.y[i] - means[i]));
  }

  hatValues(): Float64Array {
    return this.#padded(this.#diagnostics.leverage, 0);
  }

  cooksDistance(): Float64Array {
    return this.#padded(this.#diagnostics.cooksDistances());
  }

  rstandard(): Float64Array {
    return this.#padded(this.#diagnostics.standardised('deviance'));
  }

  rstudent(): Float64Array {
    const { kind, estimates, studentisedDf = kind.dispersionDf(estimates) } = this.#fit;
    return this.#padded(this.#diagnostics.studentised(studentisedDf));
  }

  plot(): string {
    const { kind, estimates, rows } = this.#fit;
    const diagnostics = this.#diagnostics;
    const { weights, pearson } = this.#weighted();
    return diagnosticPlots({
      title: `${kind.name}(${estimates.schema.formula})`,
      style: rows.plotStyle,
      fitted: rows.linearPredictor(),
      residuals:
        weights === undefined ? pearson : tabulate(pearson.length, (i) => (weights[i] > 0 ? pearson[i] : Number.NaN)),
      standardized: diagnostics.standardised('deviance'),
      standardizedPearson: diagnostics.standardised('pearson'),
      leverage: diagnostics.leverage,
      cooks: diagnostics.cooksDistances(),
      rank: estimates.rank,
      rowLabel: (i) => String(rowNumber(dataRow(rows.frame, i))),
    });
  }

  static {
    guardMethods('Model', FittedRegression.prototype, (value) => #fit in value);
  }
}
