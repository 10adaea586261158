import { describe } from '../../checks/describe.js';
import { MAX_CHARACTERS, MAX_NESTING } from '../limits.js';
import type { FormulaText } from './source.js';
import { readToken, type Token } from './tokens.js';
import {
  type Argument,
  BINARY_OPERATORS,
  type FormulaTree,
  type Link,
  type Node,
  type Operator,
  PREFIX_PRECEDENCE,
} from './tree.js';

const CONSTANT_KEYWORD = /^(?:TRUE|FALSE|NULL|NA|NA_real_|NA_integer_|NA_character_|NaN|Inf)$/;
const LARGEST_INTEGER = 2 ** 31 - 1;

/** What to say of a symbol that R knows and we do not; undefined for any other. */
function refusalOf(symbol: string): string | undefined {
  const refusal = `'${symbol}' is not supported`;
  if (symbol === '$' || symbol === '[' || symbol === '@') return `${refusal}; name a column of data`;
  if (symbol === '&&') return `${refusal}; use '&' within I()`;
  if (symbol === '<-') return `${refusal}; to compare with a negative number, write '< -'`;
  if (symbol === '=') return "unexpected '='; to compare, write '=='";
  if (symbol === '~') return "unexpected '~'; a formula has just one, and an expression none";
  const isKnown = symbol.startsWith('%') ? !BINARY_OPERATORS.has(symbol) : /^(?:<<-|:::|\|>|[{?\\])$/.test(symbol);
  return isKnown ? refusal : undefined;
}

/** What a kind of model says of a symbol that is out of place, where that differs from the usual. */
export type Refusals = ReadonlyMap<string, string>;

/** A formula that may have a second '~'. */
export interface TwoStageTree extends FormulaTree {
  readonly second: Node | undefined;
}

/** Precedence climbing over the operator table. */
class Parser {
  readonly #source: FormulaText;
  readonly #refusals: Refusals | undefined;
  #token: Token;
  #depth = 0;

  constructor(source: FormulaText, refusals?: Refusals) {
    const { check, what, text } = source;
    if (text.length > MAX_CHARACTERS)
      throw check.error(
        'ERR_TOO_LARGE',
        `expected ${what} to have at most ${MAX_CHARACTERS} characters; got ${text.length}`,
      );
    this.#source = source;
    this.#refusals = refusals;
    this.#token = readToken(source, 0);
  }

  formula(): FormulaTree {
    const left = this.#isAt('~') ? undefined : this.#expression(0);
    this.#expect('~', "'~', as in y ~ x");
    return { left, right: this.wholeExpression() };
  }

  twoStageFormula(): TwoStageTree {
    const left = this.#isAt('~') ? undefined : this.#expression(0);
    this.#expect('~', "'~', as in y ~ x");
    const right = this.#expression(0);
    if (this.#token.kind === 'end') return { left, right, second: undefined };
    this.#expect('~', 'an operator');
    return { left, right, second: this.wholeExpression() };
  }

  wholeExpression(): Node {
    const node = this.#expression(0);
    if (this.#token.kind !== 'end') throw this.#unexpected('an operator');
    return node;
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = readToken(this.#source, token.end);
    return token;
  }

  #isAt(symbol: string): boolean {
    return this.#token.kind === 'symbol' && this.#token.text === symbol;
  }

  #expect(symbol: string, wanted: string): Token {
    if (!this.#isAt(symbol)) throw this.#unexpected(wanted);
    return this.#advance();
  }

  #unexpected(wanted: string): Error {
    const token = this.#token;
    const got = token.kind === 'end' ? 'the end' : describe(this.#source.textOf(token));
    const refusal = token.kind === 'symbol' ? (this.#refusals?.get(token.text) ?? refusalOf(token.text)) : undefined;
    const isWord = token.kind === 'name' || token.kind === 'number';
    const hint = isWord ? '. A name with spaces goes in backticks, as in `body mass`' : '';
    return this.#source.fault(token, refusal ?? `expected ${wanted}; got ${got}${hint}`);
  }

  #operator(): Operator | undefined {
    return this.#token.kind === 'symbol' ? BINARY_OPERATORS.get(this.#token.text) : undefined;
  }

  /** Takes the operators whose precedence is at least `least`. */
  #expression(least: number): Node {
    if (++this.#depth > MAX_NESTING)
      throw this.#source.fault(this.#token, `expected at most ${MAX_NESTING} levels of nesting`, 'ERR_TOO_LARGE');
    let node = this.#operand();
    for (let next = this.#operator(); next !== undefined && next.precedence >= least; next = this.#operator())
      node = this.#chain(node, next);
    this.#depth--;
    return node;
  }

  #chain(first: Node, { precedence, associativity }: Operator): Node {
    const links: Link[] = [];
    while (this.#operator()?.precedence === precedence) {
      if (associativity === 'none' && links.length > 0)
        throw this.#source.fault(this.#token, "comparisons cannot be chained; join them with '&'");
      const at = this.#advance();
      const operand = this.#expression(associativity === 'right' ? precedence : precedence + 1);
      links.push({ operator: at.text, at, operand });
    }
    return { kind: 'chain', first, links, start: first.start, end: links[links.length - 1].operand.end };
  }

  #operand(): Node {
    const { kind, text, start, end } = this.#token;
    if (kind === 'symbol' || kind === 'end') return this.#prefixed();
    const token = this.#advance();
    if (kind === 'string') return { kind, value: text, start, end };
    if (kind === 'number') {
      const value = Number(text.replace('L', ''));
      const isInteger = text.endsWith('L') && Number.isInteger(value) && value <= LARGEST_INTEGER;
      return { kind, value, isInteger, start, end };
    }
    if (kind === 'keyword' && !CONSTANT_KEYWORD.test(text))
      throw this.#source.fault(token, `R's '${text}' is not supported; put a column of that name in backticks`);
    if (kind === 'name' && (this.#isAt('(') || this.#isAt('::'))) return this.#call(token);
    return { kind, name: text, start, end };
  }

  #prefixed(): Node {
    const { text, start } = this.#token;
    const precedence = PREFIX_PRECEDENCE.get(text);
    if (precedence !== undefined) {
      this.#advance();
      const operand = this.#expression(precedence);
      return { kind: 'unary', operator: text, operand, start, end: operand.end };
    }
    this.#expect('(', 'a name or a value');
    const inner = this.#expression(0);
    return { kind: 'group', inner, start, end: this.#expect(')', "')'").end };
  }

  #call(first: Token): Node {
    let name = first;
    if (this.#isAt('::')) {
      this.#advance();
      if (this.#token.kind !== 'name') throw this.#unexpected("a function's name");
      name = this.#advance();
    }
    this.#expect('(', "'('");
    const args: Argument[] = [];
    while (!this.#isAt(')')) {
      if (args.length > 0) this.#expect(',', "',' or ')'");
      args.push(this.#argument());
    }
    const { start } = first;
    const namespace = name === first ? undefined : first.text;
    const nameAt = { start, end: name.end };
    return { kind: 'call', namespace, name: name.text, nameAt, args, start, end: this.#advance().end };
  }

  #argument(): Argument {
    const first = this.#expression(0);
    if (!this.#isAt('=') || (first.kind !== 'name' && first.kind !== 'string'))
      return { name: undefined, value: first, at: first };
    this.#advance();
    const value = this.#expression(0);
    return {
      name: first.kind === 'string' ? first.value : first.name,
      value,
      at: { start: first.start, end: value.end },
    };
  }
}

export function parseFormula(source: FormulaText): FormulaTree {
  return new Parser(source).formula();
}

export function parseTwoStageFormula(source: FormulaText, refusals?: Refusals): TwoStageTree {
  return new Parser(source, refusals).twoStageFormula();
}

export function parseExpression(source: FormulaText): Node {
  return new Parser(source).wholeExpression();
}
