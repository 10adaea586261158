// Splits a nonlinear formula into its inputs, which the model frame evaluates once, and the arithmetic on them.
import { describe } from '../../../checks/describe.js';
import { suggestion } from '../../../checks/nearest.js';
import type { RawColumn, Table } from '../../../data/table.js';
import { builtInConstant } from '../../../formula/evaluate.js';
import { definitionOf } from '../../../formula/functions/index.js';
import { mathsFunctions } from '../../../formula/functions/maths.js';
import { deparse, deparseFormula, quoteName } from '../../../formula/syntax/deparse.js';
import { parseExpression, parseFormula } from '../../../formula/syntax/parse.js';
import { excerpt, FormulaText } from '../../../formula/syntax/source.js';
import { childrenOf, collectNames, type NameNode, type Node, namesIn } from '../../../formula/syntax/tree.js';
import type { Terms, Variable } from '../../../formula/terms.js';

const ARITHMETIC = new Set(['+', '-', '*', '/', '^', '%%', '%/%']);
/** These operators work on whole vectors, and not a row at a time. */
const VECTOR_OPERATORS = new Set(['%in%', ':']);

let rowFunctions: ReadonlySet<string> | undefined;

function isRowFunction(name: string): boolean {
  rowFunctions ??= new Set([...Object.keys(mathsFunctions()), 'ifelse', 'I']);
  return rowFunctions.has(name);
}

/** Whether a node needs nothing of its operands but their numbers in one row. */
function isArithmetic(node: Node): boolean {
  if (node.kind === 'chain') return node.links.every(({ operator }) => ARITHMETIC.has(operator));
  return node.kind === 'call' ? isRowFunction(node.name) : node.kind !== 'name';
}

/** A right side, in terms of its inputs. */
export interface Split {
  /** Columns, and expressions in them that are more than arithmetic, such as state == "treated" or max(x). */
  readonly inputs: readonly Variable[];
  /** For each node that is an input, its position among them. */
  readonly places: ReadonlyMap<Node, number>;
}

/** Makes `node` give a number for each row, even if it is logical or a single value. Errors still point at `node`. */
function asInput(source: FormulaText, node: Node, column: NameNode): Variable {
  const { start, end } = node;
  const label = deparse(node);
  const operand: Node = { kind: 'unary', operator: '+', operand: node, start, end };
  if (node.kind === 'name') return { node: operand, label, expression: `+${label}`, isOffset: false };
  const zeros = `0 * is.na(${quoteName(column.name)})`;
  const link = { operator: '+', at: node, operand: parseExpression(new FormulaText(source.check, source.what, zeros)) };
  const expression = `+(${source.textOf(node)}) + ${zeros}`;
  return { node: { kind: 'chain', first: operand, links: [link], start, end }, label, expression, isOffset: false };
}

function requireRowWise(source: FormulaText, node: Node, parameter: NameNode): void {
  const refuse = (what: string): Error =>
    source.fault(
      parameter,
      `expected the parameter ${describe(parameter.name)} only in arithmetic on one row at a time; got it in ${what}`,
    );
  if (node.kind === 'call' && !isRowFunction(node.name)) {
    definitionOf(source, node);
    throw refuse(`${excerpt(node.name)}()`);
  }
  const link = node.kind === 'chain' ? node.links.find(({ operator }) => VECTOR_OPERATORS.has(operator)) : undefined;
  if (link !== undefined) throw refuse(`'${link.operator}'`);
}

/**
 * Arithmetic stays out of the inputs even where it has no parameter. As in R, log(x) then neither drops a row whose x
 * is negative nor refuses one whose x is 0, where the model as a whole may well be finite.
 */
export function split(
  source: FormulaText,
  right: Node,
  parameters: ReadonlySet<string>,
  isColumn: (name: string) => boolean,
): Split {
  const inputs: Variable[] = [];
  const places = new Map<Node, number>();
  const byLabel = new Map<string, number>();
  const visit = (node: Node): void => {
    const names = namesIn(node);
    const parameter = names.find(({ name }) => parameters.has(name));
    const column = names.find(({ name }) => isColumn(name));
    if (parameter !== undefined) requireRowWise(source, node, parameter);
    if (parameter === undefined && column !== undefined && !isArithmetic(node)) {
      const input = asInput(source, node, column);
      if (!byLabel.has(input.expression)) byLabel.set(input.expression, inputs.push(input) - 1);
      places.set(node, byLabel.get(input.expression) as number);
    } else {
      for (const child of childrenOf(node)) visit(child);
    }
  };
  visit(right);
  return { inputs, places };
}

function checkNames(
  source: FormulaText,
  left: Node,
  right: Node,
  parameters: ReadonlySet<string>,
  table: Table<RawColumn>,
): void {
  const { check } = source;
  const unknown = namesIn(right).find(
    ({ name }) => !parameters.has(name) && table.column(name) === undefined && builtInConstant(name) === undefined,
  );
  if (unknown !== undefined) {
    const hint = suggestion(unknown.name, [...parameters, ...table.names()]);
    throw source.fault(
      unknown,
      `${describe(unknown.name)} is neither a column of data nor a parameter in start${hint}`,
    );
  }
  const used = collectNames(right);
  for (const name of parameters) {
    if (table.column(name) !== undefined)
      throw check.error(
        'ERR_VALUE',
        `expected the parameter ${describe(name)} not to share its name with a column of data; rename one of them`,
      );
    if (!used.has(name))
      throw check.error(
        'ERR_VALUE',
        `expected each parameter in start to be on the formula's right side; ${describe(name)} is unused`,
      );
  }
  const misplaced = namesIn(left).find(({ name }) => parameters.has(name));
  if (misplaced !== undefined)
    throw source.fault(misplaced, `expected no parameter in the response; got ${describe(misplaced.name)}`);
}

/** The terms of the model frame: the response, and a column for each input. */
export function inputTerms(source: FormulaText, table: Table<RawColumn>, names: readonly string[]): Terms {
  const tree = parseFormula(source);
  const { left, right } = tree;
  if (left === undefined) throw source.fault(right, "expected a response before '~', as in y ~ a * exp(b * x)");
  const parameters = new Set(names);
  checkNames(source, left, right, parameters, table);
  const { inputs } = split(source, right, parameters, (name) => table.column(name) !== undefined);
  return {
    formula: deparseFormula(tree),
    variables: [{ node: left, label: deparse(left), expression: source.textOf(left), isOffset: false }, ...inputs],
    hasResponse: true,
    hasIntercept: false,
    terms: inputs.map((_, k) => [k + 1]),
    labels: inputs.map(({ label }) => label),
    margins: inputs.map(() => [true]),
  };
}
