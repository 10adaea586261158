import { numberToText } from '../../data/number-text.js';
import { ESCAPE_LETTERS, ESCAPED_CHARACTERS, isSyntacticName } from './tokens.js';
import { BINARY_OPERATORS, type FormulaTree, type Node } from './tree.js';

function quoted(text: string, quote: string): string {
  let result = quote;
  for (const character of text) {
    const isPlain = character >= ' ' && character !== '\x7f' && character !== '\\' && character !== quote;
    const letter = ESCAPE_LETTERS[ESCAPED_CHARACTERS.indexOf(character)];
    result += isPlain ? character : `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  }
  return result + quote;
}

export function quoteName(name: string): string {
  return isSyntacticName(name) ? name : quoted(name, '`');
}

/** R's text for an expression. A 'label', from which columns are named, shows no types: 1L is 1, and NA_real_ is NA. */
export function deparse(node: Node, style: 'label' | 'code' = 'label'): string {
  switch (node.kind) {
    case 'number':
      return node.isInteger ? `${node.value}${style === 'code' ? 'L' : ''}` : numberToText(node.value);
    case 'string':
      return quoted(node.value, '"');
    case 'name':
      return quoteName(node.name);
    case 'keyword':
      return style === 'label' && node.name.startsWith('NA_') ? 'NA' : node.name;
    case 'group':
      return `(${deparse(node.inner, style)})`;
    case 'unary':
      return node.operator + deparse(node.operand, style);
    case 'chain': {
      let text = deparse(node.first, style);
      for (const { operator, operand } of node.links)
        text += (BINARY_OPERATORS.get(operator)?.spaced ? ` ${operator} ` : operator) + deparse(operand, style);
      return text;
    }
    case 'call': {
      const args = node.args.map(({ name, value }) => (name ? `${quoteName(name)} = ` : '') + deparse(value, style));
      return `${node.namespace === undefined ? '' : `${node.namespace}::`}${quoteName(node.name)}(${args.join(', ')})`;
    }
  }
}

export function deparseFormula({ left, right }: FormulaTree): string {
  return `${left === undefined ? '~' : `${deparse(left, 'code')} ~ `}${deparse(right, 'code')}`;
}
