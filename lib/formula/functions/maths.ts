import type { Operation } from '../../native/expression-kernels.js';
import { combine } from '../arithmetic.js';
import type { Call, Definition, Definitions } from '../call.js';
import { alignDates } from '../dates/operators.js';
import { apply, type LazyColumn, NA, ONE, ZERO } from '../lazy/columns.js';
import { constantOf, mapCells, type Numbers } from '../values.js';

type Combiner = (x: LazyColumn, y: LazyColumn) => LazyColumn;

const OF_ONE_NUMBER =
  'abs sign sqrt exp expm1 log2 log10 log1p floor ceiling trunc sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';

function ofOne(call: Call, operation: Operation): Numbers {
  return mapCells(call.numbers('x'), (x) => apply(operation, x));
}

function combineIn(call: Call, a: Numbers, b: Numbers, how: Operation | Combiner): Numbers {
  return combine(call.context.source, call.node, a, b, typeof how === 'string' ? (x, y) => apply(how, x, y) : how);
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

const log: Definition = {
  parameters: ['x', 'base'],
  apply: (call) =>
    call.has('base') ? combineIn(call, call.numbers('x'), call.numbers('base'), 'logToBase') : ofOne(call, 'log'),
};

function parallelExtreme(extreme: 'pmin' | 'pmax'): Definition {
  const ofPresent: Combiner = (x, y) =>
    apply('ifelse', apply('is.na', x), y, apply('ifelse', apply('is.na', y), x, apply(extreme, x, y)));
  return {
    parameters: ['...', 'na.rm'],
    apply(call) {
      const given = call.unnamedRest();
      const dates = alignDates(call.context.scope, given);
      const operands = dates?.times ?? given.map((operand) => call.asNumbers(operand));
      if (operands.length === 0) throw call.fault(`${call.node.name}() needs an argument`);
      const how = call.flag('na.rm', false) ? ofPresent : extreme;
      const { context, node } = call;
      const extremes = operands.reduce((a, b) => context.count(node, combineIn(call, a, b, how)));
      return dates?.restore(extremes) ?? { ...extremes, type: 'numeric' };
    },
  };
}

const LOGISTIC_TAILS = ['lower.tail', 'log.p'];

const plogis: Definition = {
  parameters: ['q', 'location', 'scale', ...LOGISTIC_TAILS],
  refused: LOGISTIC_TAILS,
  apply(call) {
    const centred = combineIn(call, call.numbers('q'), numbersOr(call, 'location', 0), '-');
    return combineIn(call, centred, numbersOr(call, 'scale', 1), (q, scale) => {
      const odds = apply('exp', apply('/', apply('negate', q), scale));
      return apply('ifelse', apply('>', scale, ZERO), apply('/', ONE, apply('+', ONE, odds)), NA);
    });
  },
};

const qlogis: Definition = {
  parameters: ['p', 'location', 'scale', ...LOGISTIC_TAILS],
  refused: LOGISTIC_TAILS,
  apply(call) {
    const scaled = combineIn(call, call.numbers('p'), numbersOr(call, 'scale', 1), (p, scale) => {
      const logit = apply('log', apply('/', p, apply('-', ONE, p)));
      return apply('ifelse', apply('>=', scale, ZERO), apply('*', scale, logit), NA);
    });
    return combineIn(call, scaled, numbersOr(call, 'location', 0), '+');
  },
};

export function mathsFunctions(): Definitions {
  const simple = (OF_ONE_NUMBER.split(' ') as Operation[]).map((name): [string, Definition] => [
    name,
    { parameters: ['x'], apply: (call) => ofOne(call, name) },
  ]);
  return {
    ...Object.fromEntries(simple),
    log,
    atan2: ofTwo('y', 'x', 'atan2'),
    round: ofTwo('x', 'digits', 'round', 0),
    signif: ofTwo('x', 'digits', 'signif', 6),
    pmin: parallelExtreme('pmin'),
    pmax: parallelExtreme('pmax'),
    plogis,
    qlogis,
  };
}
