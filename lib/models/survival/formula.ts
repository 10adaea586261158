// survival's formula: Surv(time, event) ~ x + strata(a, b) + cluster(id).
import { matchArguments } from '../../formula/match-arguments.js';
import { deparse } from '../../formula/syntax/deparse.js';
import { excerpt, type Source } from '../../formula/syntax/source.js';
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
  /** Without strata() and cluster(), and always with an intercept. */
  readonly terms: Terms;
  readonly strata: readonly StratumVariable[];
  readonly cluster: Node | undefined;
}

const SURV = { parameters: ['time', 'time2', 'event', 'type', 'origin'] };
const STRATA = { parameters: ['...', 'na.group', 'shortlabel', 'sep'], refused: ['na.group', 'shortlabel', 'sep'] };
const CLUSTER = { parameters: ['x'] };

export function isCallOf(name: 'Surv' | 'strata' | 'cluster', node: Node): node is CallNode {
  return node.kind === 'call' && node.name === name && (node.namespace ?? 'survival') === 'survival';
}

function readSurv(source: Source, node: Node): SurvCall {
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

export function readStrata(source: Source, node: CallNode): StratumVariable[] {
  const { rest } = matchArguments(source, node, STRATA);
  if (rest.length === 0) throw source.fault(node, 'expected at least one column within strata()');
  return rest.map(({ name, value }) => ({ name: name || deparse(value), node: value }));
}

function readCluster(source: Source, [node, second]: readonly CallNode[]): Node | undefined {
  if (second !== undefined) throw source.fault(second, 'expected at most one cluster() term');
  if (node === undefined) return undefined;
  const [id] = matchArguments(source, node, CLUSTER).slots;
  if (id === undefined) throw source.fault(node, 'expected a column within cluster()');
  return id.value;
}

/** @param isDropped Whether a variable goes, with the terms that have it. */
export function withoutVariables(all: Terms, isDropped: (number: number) => boolean): Terms {
  const kept = all.variables.map((_, number) => number).filter((number) => !isDropped(number));
  const newNumbers = new Map(kept.map((number, position) => [number, position]));
  const isKept = (_: unknown, t: number): boolean => !all.terms[t].some(isDropped);
  return {
    ...all,
    variables: kept.map((number) => all.variables[number]),
    terms: all.terms.filter(isKept).map((term) => term.map((number) => newNumbers.get(number) as number)),
    labels: Object.freeze(all.labels.filter(isKept)),
    margins: all.margins.filter(isKept),
  };
}

/** @param all The terms of the whole formula, which has a response. */
export function readSurvivalFormula(source: Source, all: Terms): SurvivalFormula {
  const nodes = all.variables.map(({ node }) => node);
  const response = readSurv(source, nodes[0]);
  const isSpecial = (number: number): boolean =>
    isCallOf('strata', nodes[number]) || isCallOf('cluster', nodes[number]);
  const specials: CallNode[] = [];
  for (const [t, term] of all.terms.entries()) {
    if (term.includes(0)) throw source.fault(nodes[0], 'expected Surv() only on the left side');
    const special = nodes[term.find(isSpecial) ?? -1] as CallNode | undefined;
    if (special === undefined) continue;
    if (term.length > 1) {
      const advice = special.name === 'strata' ? '. For a slope in each stratum, write x:factor(g) + strata(g)' : '';
      throw source.fault(
        special,
        `expected ${special.name}() to be a term by itself; got ${excerpt(all.labels[t])}${advice}`,
      );
    }
    specials.push(special);
  }
  const named = (name: string): CallNode[] => specials.filter((node) => node.name === name);
  return {
    response,
    terms: { ...withoutVariables(all, isSpecial), hasIntercept: true },
    strata: named('strata').flatMap((node) => readStrata(source, node)),
    cluster: readCluster(source, named('cluster')),
  };
}
