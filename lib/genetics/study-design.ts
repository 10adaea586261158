// From the data of a study to the rows of its model without a variant.

import type { Check, Unchecked } from '../checks/check.js';
import { asRawTable, type RawColumn, type Table } from '../data/table.js';
import { FormulaText } from '../formula/syntax/source.js';
import { collectNames } from '../formula/syntax/tree.js';
import { termsOf } from '../formula/terms-cache.js';
import { pause, type Steps } from '../native/steps.js';
import { CodedTable } from './coded-table.js';
import { copyTable } from './copied-table.js';
import { copyIds } from './ids.js';
import { matchSamples, orderWarnings, spellingWarnings } from './match-samples.js';
import type { MissingCodeRule } from './missing-codes.js';
import type { Samples } from './names.js';
import type { Design } from './null-model.js';
import { type Family, matchedProblem } from './problem.js';
import { responseColumns } from './response.js';

export interface StudyOptions extends Unchecked<'id' | 'familyId' | 'numeric' | 'timeZone'> {
  readonly family: Family;
  readonly missingCodes: MissingCodeRule | undefined;
}

export interface StudyDesign {
  readonly design: Design;
  /** The names of the design's columns. */
  readonly names: readonly string[];
  /** How many samples have a row of data. */
  readonly matched: number;
  readonly warnings: string[];
}

/** Hides these names, so that '.' in a formula does not include them. */
function withoutNames(table: Table<RawColumn>, hidden: readonly unknown[]): Table<RawColumn> {
  return { ...table, names: () => table.names().filter((name) => !hidden.includes(name)) };
}

/** What the formula will look for among the columns. */
function namesUsed(check: Check, formula: string, table: Table<RawColumn>): string[] {
  const names = new Set<string>();
  for (const { node } of termsOf(new FormulaText(check, 'formula', formula), table).variables)
    collectNames(node, names);
  return [...names];
}

/** It copies what it needs of `data` and `options` before its first step. */
export function* studyDesign(
  check: Check,
  samples: Samples,
  formula: string,
  data: unknown,
  { id, familyId, numeric: listed, timeZone, family, missingCodes }: StudyOptions,
): Steps<StudyDesign> {
  const table = asRawTable(check, 'data', data);
  const ids = copyIds(check, table, id, familyId);
  const variables = withoutNames(table, [id, familyId]);
  const used = namesUsed(check, formula, variables);
  const converting = copyTable(check, variables, used);
  const numeric = Array.isArray(listed) ? listed.slice() : listed;
  // Read the names now, before the caller can change the rows. The table keeps them for checking this list later.
  if (Array.isArray(numeric)) table.names();
  yield* pause();

  const matches = yield* matchSamples(check, samples, ids);
  const response = responseColumns(check, formula);
  const coded = new CodedTable(yield* converting, matches.rows, response, family === 'binomial', missingCodes);
  const problem = yield* matchedProblem(check, formula, coded.table, used, family, matches.rows, { numeric, timeZone });
  const { frame, x, y, weights, trials, warnings } = problem;
  warnings.push(...frame.warnings, ...coded.warnings);
  warnings.push(...(yield* spellingWarnings(samples, ids, matches)), ...(yield* orderWarnings(check, samples, ids)));

  const { offset, schema, dataRows } = frame;
  const chosen = dataRows?.map((row) => matches.samples[row]) ?? matches.samples;
  const design = { family, samples: chosen, x, hasIntercept: schema.hasIntercept, y, weights, trials, offset };
  return { design, names: schema.names, matched: matches.rows.length, warnings };
}
