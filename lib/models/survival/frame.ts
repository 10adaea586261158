// The frame of a formula whose response is Surv().
import type { Check } from '../../checks/check.js';
import { asRawTable, type RawColumn, type Table } from '../../data/table.js';
import { checkFormula, type FrameSpec, frameOfTable, type ModelFrame, termsWithResponse } from '../../formula/frame.js';
import type { FrameOptions } from '../../formula/frame-options.js';
import type { Response } from '../../formula/gather.js';
import { combined, type Grouping, type GroupRequest } from '../../formula/groups.js';
import { FormulaText } from '../../formula/syntax/source.js';
import type { Node } from '../../formula/syntax/tree.js';
import { part, type Steps } from '../../native/steps.js';
import { readSurvivalFormula, type SurvivalFormula } from './formula.js';
import { readResponse } from './response.js';

/**
 * Its design has an intercept, and no term strata() or cluster(). Its groups are the variables of the strata, and then
 * those of the spec.
 */
export interface SurvivalFrame extends ModelFrame {
  /** A row is at risk in (start, stop]. Times that are nearly equal have not been merged yet. */
  readonly start: Float64Array | undefined;
  readonly stop: Float64Array;
  /** 1 for an event, and 0 for censoring. */
  readonly event: Float64Array;
  readonly strata: Grouping | undefined;
  /** From the term cluster(). Those of the option `vcov` are `clusters`. */
  readonly cluster: Grouping | undefined;
}

/** A formula that has been read, with its data. */
export interface SurvivalInput {
  readonly source: FormulaText;
  readonly table: Table<RawColumn>;
  readonly parts: SurvivalFormula;
}

export function readSurvivalInput(check: Check, formula: unknown, data: unknown): SurvivalInput {
  const source = new FormulaText(check, 'formula', checkFormula(check, formula));
  const table = asRawTable(check, 'data', data);
  return { source, table, parts: readSurvivalFormula(source, termsWithResponse(source, table)) };
}

export function* survivalFrameOf(
  { source, table, parts }: SurvivalInput,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<SurvivalFrame> {
  const { check } = source;
  const request = (node: Node): GroupRequest => ({ what: source.what, parsed: { source, node } });
  const ways = spec.clusters ?? [];
  const warnings: string[] = [];
  const whole: FrameSpec = {
    ...spec,
    terms: () => parts.terms,
    groups: [...parts.strata.map(({ node }) => request(node)), ...(spec.groups ?? [])],
    clusters: parts.cluster ? [...ways, request(parts.cluster)] : ways,
    readResponse: (evaluator, selected) => readResponse(evaluator, parts.response, selected, warnings),
  };
  const frame = yield* part(0, 0.9, frameOfTable(check, source.text, table, options, whole));
  const { data, rows, cols } = (frame.response as Response).values;
  const column = (j: number): Float64Array => data.subarray(j * rows, (j + 1) * rows);
  const stratifying = frame.groups.slice(0, parts.strata.length);
  return {
    ...frame,
    start: parts.response.start && column(0),
    stop: column(cols - 2),
    event: column(cols - 1),
    strata: stratifying.length > 0 ? yield* part(0.9, 1, combined(check, stratifying)) : undefined,
    cluster: frame.clusters[ways.length],
    clusters: frame.clusters.slice(0, ways.length),
    warnings: [...frame.warnings, ...warnings],
  };
}

export function buildSurvivalFrame(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<SurvivalFrame> {
  return survivalFrameOf(readSurvivalInput(check, formula, data), options, spec);
}
