import { round, signif } from '../../print/rounding.js';
import type { Call, Definition, Definitions } from '../call.js';
import { combine } from '../operands.js';
import { constantOf, mapNumbers, type Numbers } from '../values.js';

type Operation = (x: number, y: number) => number;

const OF_ONE_NUMBER =
  'abs sign sqrt exp expm1 log2 log10 log1p floor trunc sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';

function ofOne(transform: (x: number) => number): Definition {
  return { parameters: ['x'], apply: (call) => mapNumbers(call.numbers('x'), transform) };
}

function combineIn(call: Call, a: Numbers, b: Numbers, operation: Operation): Numbers {
  return combine(call.context.source, call.node, a, b, operation);
}

function numbersOr(call: Call, name: string, byDefault: number | undefined): Numbers {
  return byDefault === undefined || call.has(name) ? call.numbers(name) : constantOf([byDefault]);
}

function ofTwo(first: string, second: string, operation: Operation, byDefault?: number): Definition {
  return {
    parameters: [first, second],
    apply: (call) => combineIn(call, call.numbers(first), numbersOr(call, second, byDefault), operation),
  };
}

function logarithm(x: number, base: number): number {
  if (base === Math.E) return Math.log(x);
  if (base === 10) return Math.log10(x);
  return base === 2 ? Math.log2(x) : Math.log(x) / Math.log(base);
}

function parallelExtreme(extreme: Operation): Definition {
  const ofPresent: Operation = (x, y) => {
    if (Number.isNaN(x)) return y;
    return Number.isNaN(y) ? x : extreme(x, y);
  };
  return {
    parameters: ['...', 'na.rm'],
    apply(call) {
      const operands = call.unnamedRest().map((operand) => call.asNumbers(operand));
      if (operands.length === 0) throw call.fault(`${call.node.name}() needs an argument`);
      const operation = call.flag('na.rm', false) ? ofPresent : extreme;
      return { ...operands.reduce((a, b) => combineIn(call, a, b, operation)), type: 'numeric' };
    },
  };
}

const LOGISTIC_TAILS = ['lower.tail', 'log.p'];

const plogis: Definition = {
  parameters: ['q', 'location', 'scale', ...LOGISTIC_TAILS],
  refused: LOGISTIC_TAILS,
  apply(call) {
    const centred = combineIn(call, call.numbers('q'), numbersOr(call, 'location', 0), (q, location) => q - location);
    return combineIn(call, centred, numbersOr(call, 'scale', 1), (q, scale) =>
      scale > 0 ? 1 / (1 + Math.exp(-q / scale)) : Number.NaN,
    );
  },
};

const qlogis: Definition = {
  parameters: ['p', 'location', 'scale', ...LOGISTIC_TAILS],
  refused: LOGISTIC_TAILS,
  apply(call) {
    const scaled = combineIn(call, call.numbers('p'), numbersOr(call, 'scale', 1), (p, scale) =>
      scale >= 0 ? scale * Math.log(p / (1 - p)) : Number.NaN,
    );
    return combineIn(call, scaled, numbersOr(call, 'location', 0), (q, location) => q + location);
  },
};

export function mathsFunctions(): Definitions {
  const shared = OF_ONE_NUMBER.split(' ').map((name) => [name, ofOne(Math[name as 'abs'])]);
  return {
    ...Object.fromEntries(shared),
    ceiling: ofOne(Math.ceil),
    log: ofTwo('x', 'base', logarithm, Math.E),
    atan2: ofTwo('y', 'x', Math.atan2),
    round: ofTwo('x', 'digits', round, 0),
    signif: ofTwo('x', 'digits', signif, 6),
    pmin: parallelExtreme(Math.min),
    pmax: parallelExtreme(Math.max),
    plogis,
    qlogis,
  };
}
