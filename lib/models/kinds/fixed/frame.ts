// The frame of a formula with effects and instruments.
import type { Check } from '../../../checks/check.js';
import { asRawTable, type RawColumn, type Table } from '../../../data/table.js';
import { designOf } from '../../../design/design.js';
import { checkFormula, type FrameSpec, frameOfTable, type ModelFrame } from '../../../formula/frame.js';
import { type FrameOptions, parseOption } from '../../../formula/frame-options.js';
import { combined, type Grouping, type GroupRequest } from '../../../formula/groups.js';
import { splitAt } from '../../../formula/parts.js';
import type { Schema } from '../../../formula/schema.js';
import { deparse } from '../../../formula/syntax/deparse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import type { Node } from '../../../formula/syntax/tree.js';
import { part, type Steps } from '../../../native/steps.js';
import { type FixedFormula, readFixedFormula } from './formula.js';

export interface FrameEffect {
  /** The positions of its expressions among the schema's groups. */
  readonly groups: readonly number[];
  readonly grouping: Grouping;
}

/** Its design has the instruments too, and no intercept where there are effects. */
export interface FixedFrame extends ModelFrame {
  readonly parts: FixedFormula;
  readonly effects: readonly FrameEffect[];
}

/** The groupings that a frame is asked for. An expression is coded once, however many effects and clusters use it. */
class Requests {
  readonly all: GroupRequest[] = [];
  readonly #positions = new Map<string, number>();

  ofNodes(source: FormulaText, nodes: readonly Node[]): number[] {
    return nodes.map((node) => {
      const label = deparse(node);
      if (!this.#positions.has(label))
        this.#positions.set(label, this.all.push({ what: source.what, parsed: { source, node } }) - 1);
      return this.#positions.get(label) as number;
    });
  }

  /** As among the effects, firm^year here combines two variables and is not a power. */
  ofCluster(check: Check, request: GroupRequest, table: Table<RawColumn>): number[] {
    if (typeof request.given !== 'string') return [this.all.push(request) - 1];
    const { source, node } = parseOption(check, request.what, request.given, table);
    return this.ofNodes(
      source,
      splitAt(node, '^').flatMap((side) => splitAt(side, ':')),
    );
  }
}

/** Drops the intercept's column, but leaves the factors coded as if it were there. */
function withoutIntercept(schema: Schema): Schema {
  if (!schema.hasIntercept) return schema;
  return { ...schema, hasIntercept: false, names: schema.names.slice(1), assign: schema.assign.slice(1) };
}

export function* buildFixedFrame(
  check: Check,
  formula: unknown,
  data: unknown,
  options: FrameOptions,
  spec: FrameSpec,
): Steps<FixedFrame> {
  const source = new FormulaText(check, 'formula', checkFormula(check, formula));
  const table = asRawTable(check, 'data', data);
  const parts = readFixedFormula(source, () => table.names());
  const requests = new Requests();
  const ofEffects = parts.effects.map(({ nodes }) => requests.ofNodes(source, nodes));
  const groups = [...requests.all];
  const ways = spec.clusters ?? [];
  const ofClusters = ways.map((way) => requests.ofCluster(check, way, table));
  const whole = { ...spec, terms: () => parts.terms, groups, clusters: requests.all.slice(groups.length) };
  const frame = yield* part(0, 0.9, frameOfTable(check, source.text, table, options, whole));

  const coded = [...frame.groups, ...frame.clusters];
  const effects: FrameEffect[] = [];
  for (const [k, positions] of ofEffects.entries()) {
    const grouping = yield* part(0.9, 0.9, combined(check, coded, positions));
    effects.push({ groups: positions, grouping: { ...grouping, name: parts.effects[k].label } });
  }
  const clusters: Grouping[] = [];
  for (const [k, positions] of ofClusters.entries()) {
    const { given, what } = ways[k];
    const same = effects.find((effect) => effect.groups.join() === positions.join())?.grouping;
    const grouping = same ?? (yield* part(0.9, 0.9, combined(check, coded, positions)));
    clusters.push({ ...grouping, name: typeof given === 'string' ? given : what });
  }
  const schema = effects.length > 0 ? withoutIntercept(frame.schema) : frame.schema;
  const [numbers, codes] = frame.design.arrays;
  return { ...frame, schema, design: designOf(schema, { numbers, codes }), parts, effects, clusters };
}
