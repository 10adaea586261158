import { describe } from '../checks/describe.js';
import { nearest, suggestion } from '../checks/nearest.js';
import { requireExact } from '../data/long-integers.js';
import { requireHeap } from '../native/room.js';
import { Call, type Context } from './call.js';
import { definitionOf } from './functions/index.js';
import { MAX_OPERATIONS } from './limits.js';
import { applyBinary, applyUnary } from './operators.js';
import type { Scope } from './scope.js';
import { quoteName } from './syntax/deparse.js';
import { excerpt, type FormulaText } from './syntax/source.js';
import { isSyntacticName } from './syntax/tokens.js';
import type { NameNode, Node } from './syntax/tree.js';
import { constantOf, isNumbers, textOf, type Value } from './values.js';

/** The heap that one operation takes for its lazy columns. */
const BYTES_PER_OPERATION = 400;

export function builtInConstant(name: string): Value | undefined {
  if (name === 'T' || name === 'F') return constantOf([Number(name === 'T')], 'logical');
  return name === 'pi' ? constantOf([Math.PI]) : undefined;
}

function keywordValue(name: string): Value {
  if (name === 'TRUE' || name === 'FALSE') return constantOf([Number(name === 'TRUE')], 'logical');
  if (name === 'NULL') return constantOf([], 'logical');
  if (name === 'NA_character_') return textOf([undefined]);
  return constantOf([name === 'Inf' ? Number.POSITIVE_INFINITY : Number.NaN], name === 'NA' ? 'logical' : 'numeric');
}

const unknownColumnErrors = new WeakSet<Error>();

/** Whether an error is about an unknown column, and so would be the same for any rows. */
export function isUnknownColumnError(error: Error): boolean {
  return unknownColumnErrors.has(error);
}

export function unknownColumnError(source: FormulaText, node: NameNode, names: readonly string[]): Error {
  if (node.name === '.') return source.fault(node, "'.' stands for the other columns only as a term on the right side");
  const guess = nearest(node.name, names);
  const hint =
    guess === undefined || isSyntacticName(guess)
      ? suggestion(node.name, names)
      : `; did you mean ${excerpt(quoteName(guess))}, with the backticks?`;
  const error = source.fault(node, `data has no column ${describe(node.name)}${hint}`);
  unknownColumnErrors.add(error);
  return error;
}

/** Walks the tree of an expression. Only the functions in our own table can be called. */
export class Evaluator implements Context {
  #operations = 0;

  constructor(
    readonly source: FormulaText,
    readonly scope: Scope,
  ) {}

  within(scope: Scope): Evaluator {
    return new Evaluator(this.source, scope);
  }

  /** Evaluates an expression that must give a value for each row. The caller must check it with `requireUsable`. */
  variable(node: Node): Value {
    const value = this.evaluateLabels(node);
    if (value.perRow) return value;
    // Such a name is more likely a misspelt column than the constant.
    if (node.kind === 'name') throw unknownColumnError(this.source, node, this.scope.names());
    throw this.source.fault(
      node,
      `expected ${excerpt(this.source.textOf(node))} to give a value for each row of data; got a constant`,
    );
  }

  evaluate(node: Node): Value {
    const value = this.evaluateLabels(node);
    if (value.type === 'numeric') requireExact(this.source.check, value.long);
    return value;
  }

  evaluateLabels(node: Node): Value {
    const value = this.#valueOf(node);
    // Text that only passed through a call, as in I(x), keeps the origin that it has.
    const isNamed = isNumbers(value) || node.kind === 'name' || (value.type === 'text' && value.origin !== undefined);
    return isNamed ? value : { ...value, origin: this.source.textOf(node) };
  }

  /** A short formula can ask for many operations on each column of a wide matrix. */
  count<Kind extends Value>(node: Node, value: Kind): Kind {
    const { length } = value.cells;
    this.#operations += length;
    if (this.#operations > MAX_OPERATIONS)
      throw this.source.fault(node, `expected at most ${MAX_OPERATIONS} operations on columns`, 'ERR_TOO_LARGE');
    if (length > 1) requireHeap(this.source.check, "the formula's variables", this.#operations * BYTES_PER_OPERATION);
    return value;
  }

  #valueOf(node: Node): Value {
    switch (node.kind) {
      case 'number':
        return constantOf([node.value]);
      case 'string':
        return textOf([node.value]);
      case 'keyword':
        return keywordValue(node.name);
      case 'name': {
        const value = this.scope.column(node.name) ?? builtInConstant(node.name);
        if (value === undefined) throw unknownColumnError(this.source, node, this.scope.names());
        return value;
      }
      case 'group':
        return this.evaluate(node.inner);
      case 'unary':
        return this.count(node, applyUnary(this, node, this.evaluate(node.operand)));
      case 'chain': {
        let value = this.evaluateLabels(node.first);
        for (const link of node.links)
          value = this.count(node, applyBinary(this, node, link, value, this.evaluateLabels(link.operand)));
        return value;
      }
      case 'call': {
        const definition = definitionOf(this.source, node);
        return this.count(node, definition.apply(new Call(this, node, definition)));
      }
    }
  }
}
