import { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { guardMethods } from '../../../checks/receiver.js';
import { INSPECT } from '../../../matrix/format.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { type BothForms, heavySteps } from '../../../native/heavy.js';
import { part, pause, type Steps } from '../../../native/steps.js';
import { printable } from '../../../print/index.js';
import { formatMultivariateModel, formatMultivariateSummary } from '../../../print/multivariate.js';
import type { EstimatedModel } from '../../core/estimated-model.js';
import type { Estimates } from '../../core/estimates.js';
import { linearPredictor, newRowsOf } from '../../core/prediction.js';
import { FORMAT, VERSION } from '../../core/saved/format.js';

/** The model of one response. */
export interface ResponseModel {
  readonly response: string;
  readonly model: EstimatedModel;
  readonly estimates: Estimates;
}

function* fittedValuesOf(check: Check, members: readonly ResponseModel[], unseen: unknown): Steps<Matrix> {
  let values: Matrix | undefined;
  for (const [k, { model }] of members.entries()) {
    const column = model.predict(undefined, { unseen }) as Float64Array;
    values ??= newMatrix(check, column.length, members.length);
    values.data.set(column, k * values.rows);
    yield* pause();
  }
  return values as Matrix;
}

/** Linear models of several responses on one design. */
export class SeveralModels {
  readonly kind = 'mlm';
  readonly responses: string[];
  readonly models: EstimatedModel[];
  readonly names: readonly string[];
  readonly #call: string;
  readonly #members: readonly ResponseModel[];
  #predict: BothForms<Matrix> | undefined;

  constructor(call: string, members: readonly ResponseModel[]) {
    this.#call = call;
    this.#members = members;
    this.responses = members.map(({ response }) => response);
    this.models = members.map(({ model }) => model);
    this.names = members[0].estimates.names.slice();
  }

  /** The design that they share, for the command. */
  static schemaOf(models: SeveralModels): Estimates['schema'] {
    return models.#members[0].estimates.schema;
  }

  /** A warning that only some of the models have is prefixed with its response. */
  get warnings(): string[] {
    const all = this.#members.map(({ model }) => model.warnings);
    const shared = all[0].filter((warning) => all.every((own) => own.includes(warning)));
    const others = this.#members.flatMap(({ response }, k) =>
      all[k].filter((warning) => !shared.includes(warning)).map((warning) => `${response}: ${warning}`),
    );
    return [...shared, ...others];
  }

  get coefficients(): Matrix {
    const { length } = this.#members[0].estimates.names;
    const matrix = newMatrix(new Check('coefficients'), length, this.#members.length);
    for (const [k, { estimates }] of this.#members.entries()) matrix.data.set(estimates.coefficients, k * length);
    return matrix;
  }

  summary(options?: unknown): { responses: string[]; summaries: object[] } {
    const responses = this.#members.map(({ response }) => response);
    const summaries = this.#members.map(({ model }) => model.summary(options));
    return printable({ responses, summaries }, () => formatMultivariateSummary(responses, summaries.map(String)));
  }

  /** A getter, so that `predict.async` is bound to these models too. */
  get predict(): BothForms<Matrix> {
    const members = this.#members;
    const signature = { name: 'predict', operands: ['data'], options: ['unseen'] as const };
    this.#predict ??= heavySteps(signature, function* ({ check, options: { unseen }, isAsync }, data) {
      if (data === undefined) return yield* fittedValuesOf(check, members, unseen);
      const rows = yield* part(0, 0.5, newRowsOf(check, members[0].estimates, data, { isAsync, unseen }));
      const values = newMatrix(check, rows.design.rows, members.length);
      for (const [k, { estimates }] of members.entries()) {
        const [from, to] = [k, k + 1].map((done) => 0.5 + done / members.length / 2);
        values.data.set(yield* part(from, to, linearPredictor(check, estimates, rows)), k * values.rows);
      }
      return values;
    });
    return this.#predict;
  }

  toJSON(options?: unknown): unknown {
    return {
      format: FORMAT,
      version: VERSION,
      kind: 'mlm',
      call: this.#call,
      responses: this.#members.map(({ response }) => response),
      models: this.#members.map(({ model }) => model.toJSON(options)),
    };
  }

  toString(): string {
    const [responses, { names }] = [this.#members.map(({ response }) => response), this.#members[0].estimates];
    return formatMultivariateModel({ call: this.#call, names, responses, coefficients: this.coefficients.data });
  }

  [INSPECT](depth: number | null): string {
    return depth !== null && depth < 0 ? `[${this.#call}]` : this.toString();
  }

  static {
    guardMethods('Model', SeveralModels.prototype, (value) => #members in value);
  }
}

/** @param open Gives the linear model that is saved in a field. */
export function readSeveralModels(
  json: JsonField,
  open: (field: JsonField) => Omit<ResponseModel, 'response'>,
): SeveralModels {
  const responses = json.get('responses').list((item) => item.text());
  const opened = json.get('models').list(open);
  if (opened.length === 0 || opened.length !== responses.length)
    throw json.get('models').mismatch('a model for each of one or more responses');
  const designs = opened.map(({ estimates }) => JSON.stringify({ ...estimates.schema, formula: undefined }));
  if (designs.some((design) => design !== designs[0])) throw json.get('models').mismatch('models of one design');
  return new SeveralModels(
    json.get('call').text(),
    opened.map((member, k) => ({ ...member, response: responses[k] })),
  );
}
