// survival's formula: Surv(time, event) ~ x + strata(a, b) + cluster(id).
import { strata } from '../../formula/functions/strata.js';
import { matchArguments } from '../../formula/match-arguments.js';
import { someTerms } from '../../formula/parts.js';
import { deparse } from '../../formula/syntax/deparse.js';
import { excerpt, type FormulaText } from '../../formula/syntax/source.js';
import type { CallNode, Node } from '../../formula/syntax/tree.js';
import type { Terms } from '../../formula/terms.js';

/** The arguments of Surv(). Without an event, every row has one. */
export interface SurvCall {
  readonly start: Node | undefined;
  readonly stop: Node;
  readonly event: Node | undefined;
  readonly origin: Node | undefined;
}

/** An argument of strata(). */
export interface StratumVariable {
  /** The argument's name, or else its text. */
  readonly name: string;
  readonly node: Node;
}

export interface SurvivalFormula {
  readonly response: SurvCall;
  /** Without the terms strata() and cluster(), and always with an intercept. */
  readonly terms: Terms;
  readonly strata: readonly StratumVariable[];
  readonly cluster: Node | undefined;
}

const SURV = { parameters: ['time', 'time2', 'event', 'type', 'origin'] };
const CLUSTER = { parameters: ['x'] };

export function isCallOf(name: 'Surv' | 'strata' | 'cluster', node: Node): node is CallNode {
  return node.kind === 'call' && node.name === name && (node.namespace ?? 'survival') === 'survival';
}

function readSurv(source: FormulaText, node: Node): SurvCall {
  if (!isCallOf('Surv', node))
    throw source.fault(node, 'expected the response to be Surv(time, event) or Surv(start, stop, event)');
  const [time, time2, event, type, origin] = matchArguments(source, node, SURV).slots.map((slot) => slot?.value);
  if (time === undefined) throw source.fault(node, "Surv() needs the argument 'time'");
  const hasStart = time2 !== undefined && event !== undefined;
  const own = hasStart ? 'counting' : 'right';
  if (type !== undefined && !(type.kind === 'string' && type.value !== '' && own.startsWith(type.value))) {
    const others = 'Left censoring, interval censoring and several kinds of event are not supported';
    throw source.fault(type, `expected the type '${own}' for these arguments of Surv(). ${others}`);
  }
  return hasStart
    ? { start: time, stop: time2, event, origin }
    : { start: undefined, stop: time, event: event ?? time2, origin };
}

export function readStrata(source: FormulaText, node: CallNode): StratumVariable[] {
  const { rest } = matchArguments(source, node, strata);
  if (rest.length === 0) throw source.fault(node, 'expected at least one column within strata()');
  return rest.map(({ name, value }) => ({ name: name || deparse(value), node: value }));
}

function readCluster(source: FormulaText, [node, second]: readonly CallNode[]): Node | undefined {
  if (second !== undefined) throw source.fault(second, 'expected at most one cluster() term');
  if (node === undefined) return undefined;
  const [id] = matchArguments(source, node, CLUSTER).slots;
  if (id === undefined) throw source.fault(node, 'expected a column within cluster()');
  return id.value;
}

/** @param all The terms of the whole formula, which has a response. */
export function readSurvivalFormula(source: FormulaText, all: Terms): SurvivalFormula {
  const nodes = all.variables.map(({ node }) => node);
  const response = readSurv(source, nodes[0]);
  const isSpecial = (number: number): boolean =>
    isCallOf('strata', nodes[number]) || isCallOf('cluster', nodes[number]);
  for (const [t, term] of all.terms.entries()) {
    if (term.includes(0)) throw source.fault(nodes[0], 'expected Surv() only on the left side');
    const cluster = term.find((number) => isCallOf('cluster', nodes[number]));
    if (cluster !== undefined && term.length > 1)
      throw source.fault(nodes[cluster], `expected cluster() to be a term by itself; got ${excerpt(all.labels[t])}`);
  }
  const specials = [...new Set(all.terms.flat().filter(isSpecial))].map((number) => nodes[number] as CallNode);
  const named = (name: string): CallNode[] => specials.filter((node) => node.name === name);
  // A term of strata alone is constant within each stratum. In any other term, strata() is a factor too.
  const predicting = [...all.terms.keys()].filter((t) => !all.terms[t].every(isSpecial));
  const used = new Set(predicting.flatMap((t) => all.terms[t]));
  return {
    response,
    terms: { ...someTerms(all, predicting, (number) => !isSpecial(number) || used.has(number)), hasIntercept: true },
    strata: named('strata').flatMap((node) => readStrata(source, node)),
    cluster: readCluster(source, named('cluster')),
  };
}
