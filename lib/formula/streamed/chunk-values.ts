import type { Check } from '../../checks/check.js';
import type { RawColumn, Table } from '../../data/table.js';
import { EigenstatError } from '../../errors.js';
import { Evaluator } from '../evaluate.js';
import { termsWithResponse } from '../frame.js';
import { type FrameOptions, parseOption } from '../frame-options.js';
import { refuseJoinedColumns } from '../groups.js';
import { predictorsOf } from '../layout.js';
import type { Scope } from '../scope.js';
import { FormulaText } from '../syntax/source.js';
import { childrenOf, collectNames, type Node } from '../syntax/tree.js';
import type { Terms } from '../terms.js';
import type { Value } from '../values.js';
import { NOT_YET_KNOWN } from './stream-scope.js';

/** A variable of the formula, or an option that was given as text. */
export interface Expression {
  readonly what: string;
  readonly text: string;
  readonly node: Node;
}

/** A formula and its options, parsed once for all the chunks. */
export interface Parsed {
  readonly terms: Terms;
  readonly predictors: readonly number[];
  /** The formula's variables, and then the options. */
  readonly expressions: readonly Expression[];
  /** The columns that they may read. */
  readonly names: readonly string[];
}

/** A frame's options, with the text of each way of clustering. */
export type StreamOptions = FrameOptions & { readonly clusters?: readonly string[] };

export function parseAll(check: Check, formula: string, options: StreamOptions, table: Table<RawColumn>): Parsed {
  const terms = termsWithResponse(new FormulaText(check, 'formula', formula), table);
  const expressions: Expression[] = terms.variables.map(({ node }) => ({ what: 'formula', text: formula, node }));
  const texts = (['weights', 'offset', 'subset'] as const).map((what) => [what, options[what]] as const);
  for (const [what, given] of [...texts, ...(options.clusters ?? []).map((text) => ['cluster', text] as const)]) {
    if (typeof given !== 'string') continue;
    const { source, node } = parseOption(check, what, given, table);
    if (what === 'cluster') refuseJoinedColumns({ source, node });
    expressions.push({ what, text: source.text, node });
  }
  const names = new Set<string>();
  for (const { node } of expressions) collectNames(node, names);
  return { terms, predictors: predictorsOf(terms), expressions, names: [...names] };
}

/** Lets every part of `node` that can learn in this pass do so, as sd(x) can in (x - mean(x)) / sd(x). */
function visitParts(evaluator: Evaluator, node: Node): void {
  for (const child of childrenOf(node)) {
    try {
      evaluator.evaluate(child);
    } catch (thrown) {
      if (thrown === NOT_YET_KNOWN) visitParts(evaluator, child);
      // Other errors are ignored here. If the part is really needed, its error is thrown when it is evaluated.
      else if (!(thrown instanceof EigenstatError)) throw thrown;
    }
  }
}

/** Undefined where the expression is still learning. */
export function evaluateOrLearn(check: Check, { what, text, node }: Expression, scope: Scope): Value | undefined {
  const evaluator = new Evaluator(new FormulaText(check, what, text), scope);
  try {
    return evaluator.variable(node);
  } catch (thrown) {
    if (thrown !== NOT_YET_KNOWN) throw thrown;
    visitParts(evaluator, node);
    return undefined;
  }
}
