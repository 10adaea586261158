import type { Check, Unchecked } from '../../../checks/check.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import type { LmMethodName } from '../../../native/model-kernels.js';
import { runSteps, type Steps } from '../../../native/steps.js';
import { describeOptions, factsOf, type ModelOption } from '../../core/define-model.js';
import type { WeightedRows } from '../../core/kind.js';
import { tabulate } from '../../core/rows.js';
import { FittedRegression } from '../../inference/fitted-regression.js';
import { checkMethod } from '../../least-squares/method.js';
import { linearLikelihood, numericResponse, sumOfLogWeights } from '../../least-squares/response.js';
import { linearEstimates, slopesOf } from './estimates.js';
import { LM } from './kind.js';
import { type LinearMethod, type RowValues, solveLeading, solveLinear } from './solve.js';
import { linearRefit } from './submodels.js';
import { varianceTable } from './variance-table.js';

export const LM_OPTIONS = ['method', 'tol'] as const;

export interface LinearSettings extends LinearMethod {
  /** The options, as the printed call shows them. */
  readonly optionsText: string;
}

export function linearSettings(
  check: Check,
  options: Unchecked<ModelOption | (typeof LM_OPTIONS)[number]>,
  defaultMethod: LmMethodName,
): LinearSettings {
  return {
    method: checkMethod(check, options.method) ?? defaultMethod,
    tol: check.tolerance('tol', options.tol) ?? RANK_TOLERANCE,
    optionsText: describeOptions(options),
  };
}

function weighRows(residuals: Float64Array, weights: Float64Array | undefined): WeightedRows {
  if (weights === undefined) return { weights, deviance: residuals, pearson: residuals };
  const weighted = tabulate(residuals.length, (i) => Math.sqrt(weights[i]) * residuals[i]);
  return { weights, deviance: weighted, pearson: weighted };
}

/** @param interceptColumn A constant column of the design, or −1. */
export function* fitLinear(
  check: Check,
  call: string,
  frame: ModelFrame,
  { method, tol: wantedTol }: LinearSettings,
  interceptColumn: number,
  isAsync: boolean,
  solve: typeof solveLinear = solveLinear,
): Steps<FittedRegression> {
  const { design, weights, offset } = frame;
  const y = numericResponse(check, frame);
  const problem = { design, rows: [y, weights, offset] as const, method, tol: wantedTol, interceptColumn };
  const { solved, facts, reduced, tol, values: findValues } = yield* solve(check, problem, isAsync);
  const values = (): RowValues => runSteps(check, findValues());
  const estimates = linearEstimates(call, factsOf(frame), solved, facts, interceptColumn >= 0);
  return new FittedRegression({
    kind: LM,
    estimates,
    can: {
      logLik: () => linearLikelihood(estimates, sumOfLogWeights(weights)),
      anova: () => varianceTable(estimates, reduced, { response: frame.response?.name ?? '', tol, interceptColumn }),
      refit: linearRefit(estimates, reduced, tol, design.rows, interceptColumn === 0 ? frame : undefined),
      leadingFit: (count) => solveLeading(estimates.schema, reduced, tol, count),
    },
    tested: () => slopesOf(estimates, interceptColumn),
    rows: {
      frame,
      y,
      linearPredictor: () => values().fitted,
      plotStyle: 'linear',
      residuals: () => values().residuals,
      weighted: () => weighRows(values().residuals, weights),
      *regress(check, design, y, weights) {
        const rows = [y, weights, undefined] as const;
        const other = yield* solveLinear(
          check,
          { design, rows, method: 'ordered-qr', tol, interceptColumn: -1 },
          false,
        );
        const { rank, fittedLength } = other.facts;
        return { rank, explained: fittedLength ** 2, residuals: () => runSteps(check, other.values()).residuals };
      },
      working: function* () {
        return { residuals: (yield* findValues()).residuals, weights };
      },
    },
  });
}
