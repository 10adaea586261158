// The frame of a formula with random terms. All of its parts share one selection of rows.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { asRawTable } from '../../../data/table.js';
import { type Design, designOf } from '../../../design/design.js';
import { checkFormula, type FrameSpec, frameOfTable, type ModelFrame } from '../../../formula/frame.js';
import type { FrameOptions } from '../../../formula/frame-options.js';
import { combined, type Grouping, LEVEL_SEPARATOR } from '../../../formula/groups.js';
import type { Schema } from '../../../formula/schema.js';
import { excerpt, FormulaText } from '../../../formula/syntax/source.js';
import { part, type Steps } from '../../../native/steps.js';
import { readMixedFormula } from './formula.js';
import { partOfSchema, type TermRange } from './schema-parts.js';

/** A term of k columns has k (k + 1) / 2 parameters to search over. */
export const MAX_TERM_COLUMNS = 50;

export interface FrameTerm {
  /** The name of its grouping factor, such as 'cask:batch'. */
  readonly name: string;
  /** The names of its effects, such as '(Intercept)'. */
  readonly columns: readonly string[];
  /** The terms of one factor share this object. */
  readonly grouping: Grouping;
  /** A column for each effect. */
  readonly design: Design;
  /** Makes the design and the groups for new rows. */
  readonly schema: Schema;
}

/** Its design and its schema are those of the fixed effects. */
export interface MixedFrame extends ModelFrame {
  /** In lme4's order. */
  readonly random: readonly FrameTerm[];
}

/** A level's label as users see it. */
export function levelName(label: string): string {
  return label.replaceAll(LEVEL_SEPARATOR, ':');
}

/** Most levels first. Where lme4 has to sort the terms, it also reverses those that tie. */
function inOrderOfLevels(terms: readonly FrameTerm[]): readonly FrameTerm[] {
  const isSorted = terms.every(({ grouping }, k) => k === 0 || grouping.count <= terms[k - 1].grouping.count);
  return isSorted ? terms : terms.toSorted((a, b) => a.grouping.count - b.grouping.count).reverse();
}

function requireUsable(check: Check, { name, columns, grouping }: FrameTerm): void {
  if (grouping.count < 2) {
    const got = `got only ${describe(levelName(grouping.labels()[0]))}`;
    const wanted = `the grouping factor ${excerpt(name)} to have at least 2 levels in the rows used`;
    throw check.error('ERR_DATA', `expected ${wanted}; ${got}`);
  }
  if (columns.length <= MAX_TERM_COLUMNS) return;
  const advice = `For a factor of many levels, write (1 | ${excerpt(name)}:f) in place of (f | ${excerpt(name)})`;
  const wanted = `at most ${MAX_TERM_COLUMNS} correlated effects for each level of ${excerpt(name)}`;
  throw check.error('ERR_TOO_LARGE', `expected ${wanted}; got ${columns.length}. ${advice}`);
}

/** @param weights At least one must be positive. */
export function requireWeightedLevels(check: Check, { name, grouping }: FrameTerm, weights: Float64Array): void {
  const { codes, labels } = grouping;
  const level = codes[weights.findIndex((weight) => weight > 0)];
  if (codes.some((code, i) => code !== level && weights[i] > 0)) return;
  const wanted = `the grouping factor ${excerpt(name)} to have at least 2 levels in the rows that have weight`;
  throw check.error('ERR_DATA', `expected ${wanted}; got only ${describe(levelName(labels()[level]))}`);
}

/**
 * lme4's checks of the numbers of levels and of effects.
 * @param hasResidual Whether the model has a residual variance, from which an effect for each row could not be
 *   distinguished.
 */
export function requireEnoughRows(check: Check, { random }: MixedFrame, rows: number, hasResidual: boolean): void {
  for (const { name, columns, grouping } of random) {
    const effects = grouping.count * columns.length;
    if (effects < rows || (effects === rows && !hasResidual)) continue;
    const wanted = hasResidual ? 'fewer random effects than rows' : 'no more random effects than rows';
    const each = columns.length > 1 ? ` with ${columns.length} effects each` : '';
    const got = `${excerpt(name)} has ${grouping.count} levels${each}, and there are ${rows} rows`;
    const cause = hasResidual ? 'their variance cannot be told from the residual one' : 'they are not identified';
    throw check.error('ERR_DATA', `expected ${wanted}; ${got}, so ${cause}`);
  }
}

export function* buildMixedFrame(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<MixedFrame> {
  const source = new FormulaText(check, 'formula', checkFormula(check, formula));
  const table = asRawTable(check, 'data', data);
  const { terms, fixed, random: parts } = readMixedFormula(source, () => table.names());
  const nodes = new Map(parts.flatMap(({ by }) => by.map(({ label, node }) => [label, node])));
  const labels = [...nodes.keys()];
  const groups = [...nodes.values()].map((node) => ({ what: source.what, parsed: { source, node } }));
  const whole = { ...spec, terms: () => terms, groups };
  const frame = yield* part(0, 0.9, frameOfTable(check, source.text, table, options, whole));
  const [numbers, codes] = frame.design.arrays;
  const designOfPart = ({ from, to, hasIntercept }: TermRange): Design =>
    designOf({ ...frame.schema, hasIntercept, terms: frame.schema.terms.slice(from, to) }, { numbers, codes });

  const groupings = new Map<string, Grouping>();
  const random: FrameTerm[] = [];
  let next = fixed.terms.length;
  for (const { group: name, by, effects } of parts) {
    const positions = by.map(({ label }) => labels.indexOf(label));
    const grouping = groupings.get(name) ?? (yield* part(0.9, 0.9, combined(check, frame.groups, positions)));
    groupings.set(name, grouping);
    const range = { from: next, to: next + effects.terms.length, hasIntercept: effects.hasIntercept };
    next = range.to;
    const schema = partOfSchema(check, frame.schema, range, positions);
    random.push({ name, columns: schema.names, grouping, design: designOfPart(range), schema });
  }
  for (const term of random) requireUsable(check, term);

  const range = { from: 0, to: fixed.terms.length, hasIntercept: fixed.hasIntercept };
  const schema = partOfSchema(check, frame.schema, range);
  const isFixed = new Set(schema.inputs.map(({ name }) => name));
  return {
    ...frame,
    schema,
    // The variables of the fixed terms come first, so they have the same positions in both schemas.
    design: designOf(schema, { numbers, codes }),
    grid: frame.grid && { ...frame.grid, inputs: frame.grid.inputs.filter(({ name }) => isFixed.has(name)) },
    random: inOrderOfLevels(random),
  };
}
