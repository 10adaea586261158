import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import type { FormulaText } from './syntax/source.js';
import type { Argument, CallNode } from './syntax/tree.js';

export interface Signature {
  /** R's, in R's order, with '...' where it takes any number. */
  readonly parameters: readonly string[];
  /** Those of them that we do not support. */
  readonly refused?: readonly string[];
}

export interface Matched {
  /** By the position of their parameter. */
  readonly slots: (Argument | undefined)[];
  readonly rest: Argument[];
}

/** Matches arguments as R does: by full name, then by a unique prefix of a parameter before '...', then by position. */
export function matchArguments(
  source: FormulaText,
  { name: callee, args }: CallNode,
  { parameters, refused }: Signature,
): Matched {
  const dots = parameters.indexOf('...');
  const leading = dots < 0 ? parameters : parameters.slice(0, dots);
  const slots: (Argument | undefined)[] = parameters.map(() => undefined);
  const take = (slot: number, argument: Argument): boolean => {
    if (slot < 0 || slot === dots) return false;
    const parameter = parameters[slot];
    if (refused?.includes(parameter))
      throw source.fault(argument.at, `the argument '${parameter}' of ${callee}() is not supported`);
    if (slots[slot] !== undefined) throw source.fault(argument.at, `${callee}() is given '${parameter}' twice`);
    slots[slot] = argument;
    return true;
  };
  const takeByBeginning = (name: string, argument: Argument): boolean => {
    const candidates = leading.filter((parameter, slot) => slots[slot] === undefined && parameter.startsWith(name));
    if (candidates.length > 1)
      throw source.fault(argument.at, `${describe(name)} matches several arguments of ${callee}()`);
    return take(parameters.indexOf(candidates[0]), argument);
  };
  const rest = args
    .filter((argument) => !argument.name || !take(parameters.indexOf(argument.name), argument))
    .filter((argument) => !argument.name || !takeByBeginning(argument.name, argument))
    .filter(
      (argument) =>
        argument.name ||
        !take(
          leading.findIndex((_, slot) => slots[slot] === undefined),
          argument,
        ),
    );
  if (dots >= 0 || rest.length === 0) return { slots, rest };
  const [{ name, at }] = rest;
  if (!name)
    throw source.fault(
      at,
      `expected at most ${parameters.length} ${parameters.length === 1 ? 'argument' : 'arguments'} for ${callee}(); got ${args.length}`,
    );
  throw source.fault(at, `${callee}() has no argument ${describe(name)}${suggestion(name, parameters)}`);
}
