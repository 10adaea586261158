// Prints a fitted model as text or JSON, and writes its files.
import type { Model } from '../models/core/model.js';
import { formatMultivariateSummary } from '../print/multivariate.js';
import { formatRatios } from '../print/ratios.js';
import { deliverAll, isStandardOutput } from './destinations.js';
import { jsonPieces } from './json.js';
import type { ModelFlags } from './model-flags.js';
import { tellWarnings, textPieces } from './output.js';

type Reported = 'names' | 'coefficients' | 'rank' | 'nobs' | 'dfResidual' | 'deviance' | 'warnings';

interface SingleModel extends Pick<Model, Reported | 'logLik' | 'aic' | 'bic' | 'tidy' | 'toJSON'> {
  summary(): object;
}

/** A model for each of several responses. */
interface ResponseModels extends Pick<Model, 'warnings' | 'toJSON'> {
  readonly responses: readonly string[];
  readonly models: readonly SingleModel[];
}

export type ReportedModel = SingleModel | ResponseModels;

function modelRecord(model: SingleModel): object {
  const { names, coefficients, rank, nobs, dfResidual, deviance, warnings } = model;
  const aliased = names.filter((_, j) => Number.isNaN(coefficients[j]));
  const likelihood = { logLik: model.logLik(), aic: model.aic(), bic: model.bic() };
  return { ...model.summary(), aliased, rank, nobs, dfResidual, deviance, ...likelihood, warnings };
}

interface Fitted {
  readonly model: ReportedModel;
  /** Absent where the rows were not kept. */
  readonly plot?: () => string;
  /** What this kind of model adds to the JSON. */
  readonly facts: object;
}

function recordOf(model: ReportedModel, exponentiate: boolean | undefined): object {
  if ('models' in model)
    return { responses: model.responses, models: model.models.map((one) => recordOf(one, exponentiate)) };
  const ratios = exponentiate && { coefficients: model.tidy({ exponentiate }), exponentiated: true };
  return { ...modelRecord(model), ...ratios };
}

function textOf(model: ReportedModel, exponentiate: boolean | undefined): string {
  if ('models' in model)
    return formatMultivariateSummary(
      model.responses,
      model.models.map((one) => textOf(one, exponentiate)),
    );
  return `${model.summary()}${exponentiate ? `\n\n${formatRatios(model.tidy({ exponentiate }))}` : ''}`;
}

function reportPieces({ model, facts }: Fitted, { json, exponentiate }: ModelFlags): Iterable<string> {
  return json ? jsonPieces({ ...facts, ...recordOf(model, exponentiate) }) : textPieces(textOf(model, exponentiate));
}

/** The printed summary includes the warnings. Where JSON or a file takes its place, they go to standard error. */
export function tellUnprintedWarnings(warnings: readonly string[], flags: ModelFlags): void {
  const { json, save, plot, pathPlot, out } = flags;
  if (json || [save, plot, pathPlot, out].some(isStandardOutput)) tellWarnings(warnings);
}

export function reportModel(fitted: Fitted, flags: ModelFlags): Promise<void> {
  const { model, plot } = fitted;
  tellUnprintedWarnings(model.warnings, flags);
  return deliverAll(
    [
      [flags.save, () => [`${JSON.stringify(model.toJSON({ compact: flags.compact }))}\n`]],
      ...(plot ? [[flags.plot, () => [plot()]] as const] : []),
    ],
    () => reportPieces(fitted, flags),
  );
}
