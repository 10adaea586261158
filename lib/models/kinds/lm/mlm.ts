import type { Check } from '../../../checks/check.js';
import type { Data } from '../../../data/table.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { Response } from '../../../formula/gather.js';
import { deparse, quoteName } from '../../../formula/syntax/deparse.js';
import { parseFormula } from '../../../formula/syntax/parse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import { collectNames } from '../../../formula/syntax/tree.js';
import { isNumbers } from '../../../formula/values.js';
import { matrixOf } from '../../../matrix/matrix.js';
import { columnRange } from '../../../matrix/storage.js';
import type { Heavy } from '../../../native/heavy.js';
import { part, pause, type Steps } from '../../../native/steps.js';
import { defineModel } from '../../core/define-model.js';
import { partsOf } from '../../core/estimated-model.js';
import type { ModelOptions } from '../../core/model.js';
import { fitLinear, type LinearSettings, linearSettings } from './fit.js';
import type { MultivariateModel } from './model.js';
import { type ResponseModel, SeveralModels } from './several-models.js';
import { batchSize, SharedReduction } from './shared-reduction.js';

/** The options of `mlm`. */
export interface MlmOptions extends ModelOptions {
  /**
   * A column is aliased if less than this fraction of its length remains after the other columns are projected out;
   * 1e-7 by default.
   */
  tol?: number | undefined;
}

interface Named {
  readonly response: string;
  /** The formula of the model for this response alone. */
  readonly formula: string;
}

/** A column without a name is called by its expression, or else Y1, Y2 and so on, as in R. */
function nameResponses(check: Check, { schema }: ModelFrame, { values, given, name }: Response): Named[] {
  const columns = (isNumbers(given) && given.columns) || [];
  const { left, right } = parseFormula(new FormulaText(check, 'formula', schema.formula));
  const isListed = left?.kind === 'call' && left.name === 'cbind' && left.args.length === values.cols;
  const listed = isListed ? left.args.map(({ value }) => value) : values.cols === 1 && left ? [left] : [];
  // Spell a dot out, since in the formula of one response it would include the other responses.
  const terms = `${schema.termLabels.join(' + ') || 1}${schema.hasIntercept ? '' : ' - 1'}`;
  const offsets = schema.offsets.filter((offset) => offset?.startsWith('offset('));
  const side = collectNames(right).has('.') ? [terms, ...offsets].join(' + ') : deparse(right, 'code');
  return Array.from({ length: values.cols }, (_, k) => {
    const own = listed.at(k);
    const response = columns[k] || (own === undefined ? `Y${k + 1}` : own === left ? name : deparse(own));
    return { response, formula: `${own === undefined ? quoteName(response) : deparse(own, 'code')} ~ ${side}` };
  });
}

function* fit(check: Check, frame: ModelFrame, settings: LinearSettings, isAsync: boolean): Steps<SeveralModels> {
  const all = frame.response as Response;
  if (all.kind === 'factor')
    throw check.error(
      'ERR_DATA',
      `expected numeric responses, as in cbind(a, b) ~ x; ${all.name} is ${all.describeNonNumeric()}`,
    );
  const { schema } = frame;
  const named = nameResponses(check, frame, all);
  const size = batchSize(frame);
  const members: ResponseModel[] = [];
  for (let first = 0; first < named.length; first += size) {
    const count = Math.min(size, named.length - first);
    const progressAt = (share: number): number => (first + share * count) / named.length;
    const reducing = SharedReduction.of(check, frame, columnRange(all.values, first, count));
    const shared = yield* part(progressAt(0), progressAt(0.6), reducing);
    for (let k = 0; k < count; k++) {
      yield* pause();
      const { response: name, formula } = named[first + k];
      const values = matrixOf(columnRange(all.values, first + k, 1));
      const response: Response = { ...all, name, kind: 'numeric', values };
      const own = { ...frame, schema: { ...schema, formula }, response };
      const call = `lm(formula = ${formula}${settings.optionsText})`;
      const fitting = fitLinear(check, call, own, settings, schema.assign.indexOf(0), isAsync, (_, problem) =>
        shared.solve(k, problem, isAsync),
      );
      const model = yield* part(
        progressAt(0.6 + (0.4 * k) / count),
        progressAt(0.6 + (0.4 * (k + 1)) / count),
        fitting,
      );
      members.push({
        response: name,
        model,
        estimates: partsOf(check, model).estimates,
      });
    }
  }
  return new SeveralModels(`mlm(formula = ${schema.formula}${settings.optionsText})`, members);
}

/**
 * Fits a linear model to each of several responses, as R's `lm` does with `cbind(a, b)` or a matrix column on the left.
 * The design is factorised once for all of them, and a row that lacks any response is dropped from every model.
 * @example
 * const { responses, models } = mlm('cbind(a, b) ~ x', { a: [1, 3, 4, 8], b: [9, 7, 7, 2], x: [1, 2, 3, 4] });
 * console.log(responses[1], models[1].coef.x);
 */
export const mlm: Heavy<[formula: string, data: Data], MlmOptions, MultivariateModel> = defineModel({
  name: 'mlm',
  options: ['tol'],
  settings: (check, options) => linearSettings(check, { ...options, method: undefined }, 'ordered-qr'),
  fit,
  modelsOf: ({ models }) => models,
}) as unknown as typeof mlm;
