import type { Call, Definition } from '../call.js';
import { apply, constant } from '../lazy/columns.js';
import { constantsOf } from '../lazy/fetch.js';
import type { Facts } from '../scope.js';
import type { Tally } from '../tally.js';
import { columnsOf, type Numbers, type Value, widthOf } from '../values.js';

/** The numbers that `center` or `scale` gives, or undefined where it asks for an estimate. */
function givenNumbers(call: Call, name: string, width: number, neutral: number): number[] | undefined {
  if (!call.has(name)) return undefined;
  const given = call.asNumbers(call.constant(name));
  if (given.type === 'logical') return call.flag(name, true) ? undefined : Array(width).fill(neutral);
  if (given.cells.length !== width) throw call.mismatch(name, 'TRUE, FALSE or one number for each column');
  return constantsOf(call.runner, given);
}

function learn(call: Call, x: Numbers): Facts {
  const [centers, scales] = [givenNumbers(call, 'center', widthOf(x), 0), givenNumbers(call, 'scale', widthOf(x), 1)];
  const tallies = centers && scales ? [] : call.sampler.tallies(columnsOf(x));
  const center = centers ?? tallies.map((tally) => tally.mean());
  const spread = (tally: Tally, j: number): number =>
    Math.sqrt(tally.sumOfSquares(center[j]) / Math.max(1, tally.count - 1));
  return { center, scale: scales ?? tallies.map(spread) };
}

function standardise(call: Call): Value {
  const x = call.numbers('x');
  if (!x.perRow) throw call.mismatch('x', 'a column');
  const facts = call.remember((unrecorded) => learn(unrecorded, x));
  const [centers, scales] = [call.fact(facts, 'center', widthOf(x)), call.fact(facts, 'scale', widthOf(x))];
  const cells = x.cells.map((cell, j) => apply('/', apply('-', cell, constant(centers[j])), constant(scales[j])));
  return { type: 'numeric', cells, perRow: true, columns: x.columns };
}

export const scale: Definition = { parameters: ['x', 'center', 'scale'], apply: standardise };
