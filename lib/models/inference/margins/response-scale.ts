// From the linear predictor's scale back to the response's: through the link, and a transformation such as log(y).
import type { Check } from '../../../checks/check.js';
import type { Schema } from '../../../formula/schema.js';
import { parseFormula } from '../../../formula/syntax/parse.js';
import { FormulaText } from '../../../formula/syntax/source.js';
import type { Node } from '../../../formula/syntax/tree.js';
import { run } from '../../../native/call.js';
import type { LinkName } from '../../../native/model-kernels.js';

/** A monotone transformation. */
export interface Scale {
  /** As R prints it. */
  readonly name: string;
  inverse(x: number): number;
  /** The derivative of the inverse. */
  slope(x: number): number;
  /** The range over which the inverse is monotone, for an estimate at `x`. Intervals are cut to it. */
  range?(x: number): readonly [number, number];
}

const NOT_NEGATIVE = [0, Number.POSITIVE_INFINITY] as const;

function logarithm(name: string, logOfBase: number): Scale {
  return { name, inverse: (x) => Math.exp(x * logOfBase), slope: (x) => logOfBase * Math.exp(x * logOfBase) };
}

const FUNCTIONS: ReadonlyMap<string, Scale> = new Map(
  [
    logarithm('log', 1),
    logarithm('log2', Math.LN2),
    logarithm('log10', Math.LN10),
    { name: 'log1p', inverse: Math.expm1, slope: Math.exp },
    { name: 'sqrt', inverse: (x: number) => x * x, slope: (x: number) => 2 * x, range: () => NOT_NEGATIVE },
    { name: 'exp', inverse: Math.log, slope: (x: number) => 1 / x, range: () => NOT_NEGATIVE },
  ].map((scale) => [scale.name, scale]),
);

const ANGLE: Scale = {
  name: 'asin(sqrt(mu))',
  inverse: (x) => Math.sin(x) ** 2,
  slope: (x) => Math.sin(2 * x),
  range: () => [0, Math.PI / 2],
};

export function linkScale(check: Check, link: LinkName): Scale | undefined {
  if (link === 'identity') return undefined;
  const slope = new Float64Array(1);
  const inverse = (eta: number): number => run(check, 'linkDerivatives', link, Float64Array.of(eta), slope, undefined);
  const hasSign = link === 'inverse' || link === '1/mu^2' || link === 'sqrt';
  return {
    name: link,
    inverse,
    slope(eta) {
      inverse(eta);
      return slope[0];
    },
    ...(hasSign && {
      range: (eta: number) => (eta < 0 && link === 'inverse' ? [Number.NEGATIVE_INFINITY, -0] : NOT_NEGATIVE),
    }),
  };
}

/** `node` as an operand and a constant, where it is the two joined by one of `operators`. */
function withConstant(
  node: Node,
  operators: readonly string[],
): { operand: Node; value: number; operator: string } | undefined {
  if (node.kind !== 'chain' || node.links.length > 1 || !operators.includes(node.links[0].operator)) return undefined;
  const {
    first,
    links: [{ operator, operand }],
  } = node;
  if (operand.kind === 'number') return { operand: first, value: operand.value, operator };
  return first.kind === 'number' && operator !== '-' ? { operand, value: first.value, operator } : undefined;
}

function scaleOf(node: Node): Scale | undefined {
  const multiple = withConstant(node, ['*']);
  const inner = multiple && scaleOf(multiple.operand);
  if (multiple && inner) {
    const { value } = multiple;
    const { range } = inner;
    return {
      name: `${value}*${inner.name}`,
      inverse: (x) => inner.inverse(x / value),
      slope: (x) => inner.slope(x / value) / value,
      ...(range && { range: (x: number) => [value * range(x)[0], value * range(x)[1]] }),
    };
  }
  if (node.kind !== 'call' || node.args.length === 0 || (node.args[0].name ?? 'x') !== 'x') return undefined;
  const [argument, base] = node.args.map(({ value }) => value);
  if (node.name === 'asin') return argument.kind === 'call' && argument.name === 'sqrt' ? ANGLE : undefined;
  let scale = FUNCTIONS.get(node.name);
  if (base !== undefined)
    scale =
      node.name === 'log' && base.kind === 'number'
        ? logarithm(`log (base ${base.value})`, Math.log(base.value))
        : undefined;
  const shift = withConstant(argument, ['+', '-']);
  if (scale === undefined || shift === undefined) return scale;
  const { name, inverse } = scale;
  const added = shift.operator === '+' ? shift.value : -shift.value;
  return { ...scale, name: `${name}(mu ${shift.operator} ${shift.value})`, inverse: (x) => inverse(x) - added };
}

/** These calls say what the response is, and do not transform it. */
const PLAIN_CALLS: readonly string[] = [
  'cbind',
  'factor',
  'as.factor',
  'as.numeric',
  'as.double',
  'as.integer',
  'as.logical',
];

/** The formula's left side: its transformation, or else its text where it is an expression that cannot be undone. */
export function responseScale(check: Check, { formula }: Schema): { scale?: Scale | undefined; expression?: string } {
  const source = new FormulaText(check, "the model's formula", formula);
  const { left } = parseFormula(source);
  if (left === undefined || left.kind === 'name' || (left.kind === 'call' && PLAIN_CALLS.includes(left.name)))
    return {};
  const scale = scaleOf(left);
  return scale === undefined ? { expression: source.textOf(left) } : { scale };
}

export interface Interval {
  readonly estimate: number;
  readonly stdError: number;
  readonly lower: number;
  readonly upper: number;
}

/** Back-transforms an estimate and its interval. The standard error is by the delta method. */
export function undo(scale: Scale, { estimate, stdError, lower, upper }: Interval): Interval {
  const [least, most] = scale.range?.(estimate) ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const [middle, ...ends] = [estimate, lower, upper].map((x) => Math.min(Math.max(x, least), most));
  const [a, b] = ends.map(scale.inverse);
  return {
    estimate: scale.inverse(middle),
    stdError: stdError * Math.abs(scale.slope(middle)),
    lower: Math.min(a, b),
    upper: Math.max(a, b),
  };
}
