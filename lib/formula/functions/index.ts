import { suggestion } from '../../checks/nearest.js';
import type { Definition } from '../call.js';
import { excerpt, type FormulaText } from '../syntax/source.js';
import type { CallNode } from '../syntax/tree.js';
import { CONVERSIONS } from './conversions.js';
import { cut } from './cut.js';
import { DATES } from './dates.js';
import { FACTORS } from './factors.js';
import { mathsFunctions } from './maths.js';
import { poly } from './poly.js';
import { scale } from './scale.js';
import { seq } from './sequences.js';
import { bs, ns } from './splines.js';
import { strata } from './strata.js';
import { summaryFunctions } from './summaries.js';
import { VECTORS } from './vectors.js';

const NAMESPACES = ['base', 'stats', 'splines'];
/** Special terms of other kinds of model. They get no "did you mean", which would mislead. */
const SPECIALS = ['Error', 's', 'te', 'ti', 't2', 'lo', 'cluster', 'rcs', 'lag'];

let definitions: ReadonlyMap<string, Definition> | undefined;

export function definitionOf(source: FormulaText, { namespace, name, nameAt }: CallNode): Definition {
  definitions ??= new Map(
    Object.entries({
      ...mathsFunctions(),
      ...summaryFunctions(),
      ...CONVERSIONS,
      ...DATES,
      ...FACTORS,
      ...VECTORS,
      bs,
      cut,
      ns,
      poly,
      scale,
      seq,
      strata,
    }),
  );
  const homes = name === 'strata' ? ['survival'] : NAMESPACES;
  const definition = namespace === undefined || homes.includes(namespace) ? definitions.get(name) : undefined;
  if (definition !== undefined) return definition;
  if (name === 'Surv')
    throw source.fault(
      nameAt,
      'the function Surv() is not supported here; it is the response of coxph, survfit and survdiff',
    );
  const hint = SPECIALS.includes(name) || definitions.has(name) ? '' : suggestion(name, [...definitions.keys()]);
  throw source.fault(nameAt, `the function ${excerpt(source.textOf(nameAt))}() is not supported${hint}`);
}
