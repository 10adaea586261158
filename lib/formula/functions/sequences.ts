import type { Call, Definition } from '../call.js';
import { MAX_CONSTANTS } from '../limits.js';
import type { FormulaText, Span } from '../syntax/source.js';
import { constantOf, type Numbers } from '../values.js';

/** The tolerance within which a sequence reaches its end despite rounding. */
const SLACK = 1e-10;

export function requireFewConstants(source: FormulaText, at: Span, count: number): void {
  if (count > MAX_CONSTANTS)
    throw source.fault(at, `expected at most ${MAX_CONSTANTS} values; got ${count}`, 'ERR_TOO_LARGE');
}

export function sequence(source: FormulaText, at: Span, from: number, to: number, by: number): Numbers {
  const steps = from === to ? 0 : (to - from) / by;
  if (!(steps >= 0 && Number.isFinite(steps)))
    throw source.fault(at, `expected a step that leads from ${from} to ${to}; got ${by}`);
  const length = Math.floor(steps + SLACK) + 1;
  requireFewConstants(source, at, length);
  const clamp = by > 0 ? Math.min : Math.max;
  return constantOf(Array.from({ length }, (_, i) => clamp(from + i * by, to)));
}

export function evenlySpaced(from: number, to: number, length: number): number[] {
  const step = length > 1 ? (to - from) / (length - 1) : 0;
  return Array.from({ length }, (_, i) => (i > 0 && i === length - 1 ? to : from + i * step));
}

function ofLength(call: Call): number[] {
  const length = call.integer('length.out', 1, MAX_CONSTANTS);
  const [from, to, by] = ['from', 'to', 'by'].map((name) => (call.has(name) ? call.number(name) : undefined));
  if (to === undefined) return Array.from({ length }, (_, i) => (from ?? 1) + i * (by ?? 1));
  if (from === undefined) return Array.from({ length }, (_, i) => to - (length - 1 - i) * (by ?? 1));
  if (by !== undefined) throw call.fault("expected at most three of 'from', 'to', 'by' and 'length.out'");
  return evenlySpaced(from, to, length);
}

export const seq: Definition = {
  parameters: ['from', 'to', 'by', 'length.out', 'along.with'],
  refused: ['along.with'],
  apply(call) {
    if (call.has('length.out')) return constantOf(ofLength(call));
    const [first, last] = ['from', 'to'].map((name) => (call.has(name) ? call.number(name) : 1));
    // seq(5) is 1:5.
    const [from, to] = call.has('to') || call.has('by') ? [first, last] : [1, first];
    const unitStep = to < from ? -1 : 1;
    return sequence(call.context.source, call.node, from, to, call.has('by') ? call.number('by') : unitStep);
  },
};
