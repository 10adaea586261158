// The rows that a fit uses, in the solver's order. A model keeps this, and not its frame.
import type { Check } from '../../../checks/check.js';
import { withCommas } from '../../../common/commas.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { type Grouping, groupsAt, withLabels } from '../../../formula/groups.js';
import type { Schema } from '../../../formula/schema.js';
import { parseExpression } from '../../../formula/syntax/parse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import { collectNames } from '../../../formula/syntax/tree.js';
import type { Steps } from '../../../native/steps.js';
import { arrangeEffects, type Effects, type RemovalRules } from '../../effects/arrange.js';
import type { AbsorbedEffect } from './estimates.js';
import type { FixedFrame } from './frame.js';

export interface Sample extends Pick<ModelFrame, 'dataRows' | 'dataRowCount' | 'omitted' | 'missing' | 'warnings'> {
  /** Without the instruments. */
  readonly schema: Schema;
  readonly response: string;
  readonly endogenousTerms: number;
  readonly frameRows: number;
  readonly arranged: Effects;
  readonly effects: readonly AbsorbedEffect[];
  /** The rows' levels of each effect, and their clusters. */
  readonly levels: readonly Grouping[];
  readonly clusters: readonly Grouping[];
  readonly notes: readonly string[];
}

/** The schema for prediction, which needs no instruments. Their terms and variables come last, so they are cut off. */
function withoutInstruments(check: Check, { schema, parts: { instrumentTerms } }: FixedFrame): Schema {
  if (instrumentTerms === 0) return schema;
  const terms = schema.terms.slice(0, -instrumentTerms);
  const assign = schema.assign.filter((owner) => owner <= terms.length);
  const variables = schema.variables.slice(0, new Set(terms.flat().map(({ variable }) => variable)).size);
  const read = new Set<string>();
  for (const text of [...variables.map(({ expression }) => expression), ...schema.offsets, ...(schema.groups ?? [])])
    if (text !== null) collectNames(parseExpression(new FormulaText(check, 'formula', text)), read);
  return {
    ...schema,
    names: schema.names.slice(0, assign.length),
    assign,
    termLabels: schema.termLabels.slice(0, terms.length),
    variables,
    terms,
    inputs: schema.inputs.filter(({ name }) => read.has(name)),
  };
}

function notesOf(omitted: number, { removed }: Effects, { perfect }: RemovalRules): string[] {
  const reasons = [
    [omitted, 'missing values'],
    [removed.weightless, 'a weight of 0'],
    [removed.singletons, 'fixed-effect singletons'],
    [removed.perfect, `fixed-effects with only 0 ${perfect === 'zeroOrOne' ? 'or only 1 ' : ''}outcomes`],
  ] as const;
  return reasons
    .filter(([count]) => count > 0)
    .map(([count, reason]) => `${withCommas(count)} observation${count === 1 ? '' : 's'} removed because of ${reason}`);
}

/** A function of its own, so that the labels' closure does not keep the frame. */
function levelsOf({ name, labelOf }: Grouping, { groupings, keptLevels }: Effects, k: number): Grouping {
  return withLabels(name, groupings[k].codes, keptLevels[k], labelOf);
}

export function* sampleOf(check: Check, frame: FixedFrame, rules: RemovalRules): Steps<Sample> {
  const { dataRows, dataRowCount, omitted, missing, warnings, design } = frame;
  const given = frame.effects.map(({ grouping }) => grouping);
  const arranged = yield* arrangeEffects(check, design.rows, given, rules);
  const notes = notesOf(omitted.length, arranged, rules);
  if (arranged.rows === 0)
    throw check.error('ERR_DATA', `expected some row to be left; got none, with ${notes.join(', and ')}`);
  const levels = given.map((grouping, k) => levelsOf(grouping, arranged, k));
  const clusters: Grouping[] = [];
  for (const way of frame.clusters) {
    const same = levels[given.findIndex(({ codes }) => codes === way.codes)] as Grouping | undefined;
    const { order } = arranged;
    clusters.push({ ...(same ?? (order ? yield* groupsAt(check, way, order) : way)), name: way.name });
  }
  return {
    dataRows,
    dataRowCount,
    omitted,
    missing,
    warnings,
    schema: withoutInstruments(check, frame),
    response: frame.response?.name ?? '',
    endogenousTerms: frame.parts.endogenousTerms,
    frameRows: design.rows,
    arranged,
    effects: levels.map(({ name, count }, k) => ({ name, groups: frame.effects[k].groups, count })),
    levels,
    clusters,
    notes,
  };
}
