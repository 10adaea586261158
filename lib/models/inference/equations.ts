// Parses linear equations in the names of coefficients. A name may hold spaces, brackets and operators, so the text is
// not split into tokens: wherever an operand may start, the longest name that fits is taken.
import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { suggestion } from '../../checks/nearest.js';
import { MAX_CHARACTERS, MAX_NESTING } from '../../formula/limits.js';
import { FormulaText, type Span } from '../../formula/syntax/source.js';
import type { Estimates } from '../core/estimates.js';

/** Σ multiple × coefficient + constant, with the coefficients by position. */
export interface LinearForm {
  readonly multiples: Map<number, number>;
  constant: number;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const QUOTED = /`([^`]+)`/y;
/** What may follow a name. */
const BOUNDARY = /[\s+\-*/=)]/;
/** The position recorded for a name that several coefficients have. */
const SHARED = -1;

const squeezed = (text: string): string => text.replace(/\s/g, '');

function indexOf(names: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  for (const [j, name] of names.entries()) positions.set(name, positions.has(name) ? SHARED : j);
  return positions;
}

/** Adds `factor` times `other` to `form`. */
function add(form: LinearForm, other: LinearForm, factor: number): LinearForm {
  for (const [j, multiple] of other.multiples) form.multiples.set(j, (form.multiples.get(j) ?? 0) + factor * multiple);
  form.constant += factor * other.constant;
  return form;
}

const constantForm = (constant: number): LinearForm => ({ multiples: new Map(), constant });
const scaled = (form: LinearForm, factor: number): LinearForm => add(constantForm(0), form, factor);

export class EquationParser {
  readonly #check: Check;
  readonly #estimates: Estimates;
  readonly #exact: Map<string, number>;
  /** The names without spaces, so that 'poly(x,2)1' finds 'poly(x, 2)1'. */
  readonly #loose: Map<string, number>;
  readonly #maxNameLength: number;
  #source!: FormulaText;
  #at = 0;

  constructor(check: Check, estimates: Estimates) {
    const { names } = estimates;
    this.#check = check;
    this.#estimates = estimates;
    this.#exact = indexOf(names);
    this.#loose = indexOf(names.map(squeezed));
    this.#maxNameLength = 2 * names.reduce((longest, { length }) => Math.max(longest, length), 0);
  }

  /** Forms that the text says are 0: one for 'a = b' or 'a', and two for 'a = b = c'. */
  parse(what: string, text: string): LinearForm[] {
    if (text.length > MAX_CHARACTERS)
      throw this.#check.error(
        'ERR_TOO_LARGE',
        `expected ${what} to have at most ${MAX_CHARACTERS} characters; got ${text.length}`,
      );
    this.#source = new FormulaText(this.#check, what, text);
    this.#at = 0;
    const sides = [this.#sum(0)];
    while (this.#takes('==') || this.#takes('=')) sides.push(this.#sum(0));
    if (this.#next() !== undefined) throw this.#fault("expected '+', '-', '*', '/' or '='");
    if (sides.length === 1) return sides;
    return sides.slice(1).map((side, k) => add(scaled(sides[k], 1), side, -1));
  }

  #fault(problem: string, span: Span = { start: this.#at, end: this.#at + 1 }): Error {
    return this.#source.fault(span, problem);
  }

  /** Skips whitespace, and returns the next character without consuming it. */
  #next(): string | undefined {
    const { text } = this.#source;
    while (/\s/.test(text[this.#at] ?? '')) this.#at++;
    return text[this.#at];
  }

  #takes(symbol: string): boolean {
    this.#next();
    if (!this.#source.text.startsWith(symbol, this.#at)) return false;
    this.#at += symbol.length;
    return true;
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#source.text);
    if (found !== null) this.#at = pattern.lastIndex;
    return found;
  }

  #sum(depth: number): LinearForm {
    const form = this.#product(depth);
    for (let sign = this.#next(); sign === '+' || sign === '-'; sign = this.#next()) {
      this.#at++;
      add(form, this.#product(depth), sign === '+' ? 1 : -1);
    }
    return form;
  }

  /** As in car, a number may stand before a name without '*'. */
  #product(depth: number): LinearForm {
    this.#next();
    const start = this.#at;
    let form = this.#operand(depth);
    for (;;) {
      const divides = this.#takes('/');
      const isImplied = form.multiples.size === 0 && /[^\d.+\-*/=)]/.test(this.#next() ?? '=');
      if (!divides && !this.#takes('*') && !isImplied) return form;
      const other = this.#operand(depth);
      if (other.multiples.size > 0 && (divides || form.multiples.size > 0))
        throw this.#fault(
          `expected a linear equation; this ${divides ? 'divides by a coefficient' : 'multiplies two coefficients'}`,
          { start, end: this.#at },
        );
      form =
        other.multiples.size > 0
          ? scaled(other, form.constant)
          : scaled(form, divides ? 1 / other.constant : other.constant);
    }
  }

  #operand(depth: number): LinearForm {
    if (depth > MAX_NESTING) throw this.#fault(`expected at most ${MAX_NESTING} nested brackets and signs`);
    this.#next();
    const start = this.#at;
    const position = this.#name();
    if (position !== undefined) return this.#coefficient(position, { start, end: this.#at });
    if (this.#takes('+')) return this.#operand(depth + 1);
    if (this.#takes('-')) return scaled(this.#operand(depth + 1), -1);
    if (this.#takes('(')) {
      const inner = this.#sum(depth + 1);
      if (this.#takes(')')) return inner;
      throw this.#fault("expected ')'");
    }
    const number = this.#match(NUMBER);
    if (number !== null) return constantForm(Number(number[0]));
    throw this.#unknownName();
  }

  /** The position of the coefficient that is named here, which may be in backticks. */
  #name(): number | undefined {
    const { text } = this.#source;
    const start = this.#at;
    for (const isLoose of [false, true]) {
      for (let end = Math.min(text.length, start + this.#maxNameLength); end > start; end--) {
        if (end < text.length && !BOUNDARY.test(text[end])) continue;
        const name = text.slice(start, end);
        const position = isLoose ? this.#loose.get(squeezed(name)) : this.#exact.get(name);
        if (position === undefined) continue;
        this.#at = end;
        return position;
      }
    }
    const position = this.#exact.get(this.#match(QUOTED)?.[1] ?? '');
    if (position === undefined) this.#at = start;
    return position;
  }

  #coefficient(position: number, span: Span): LinearForm {
    const name = describe(this.#source.textOf(span).trim());
    if (position === SHARED)
      throw this.#fault(`several coefficients are called ${name}; rename a column or a level`, span);
    if (Number.isNaN(this.#estimates.coefficients[position]))
      throw this.#source.fault(
        span,
        `${name} is aliased with other columns, so it has no estimate to test`,
        'ERR_DATA',
      );
    return { multiples: new Map([[position, 1]]), constant: 0 };
  }

  #unknownName(): Error {
    const { text } = this.#source;
    const start = this.#at;
    let end = start;
    for (let depth = 0; end < text.length && (depth > 0 || !/[+\-*/=)]/.test(text[end])); end++)
      depth += Number(text[end] === '(') - Number(text[end] === ')');
    const name = text.slice(start, end).trim();
    if (name === '') return this.#fault("expected a coefficient's name or a number");
    const { names, schema } = this.#estimates;
    const column = schema.termLabels.includes(name)
      ? schema.names[schema.assign.indexOf(schema.termLabels.indexOf(name) + 1)]
      : undefined;
    // A multinomial model puts a class before the column's name, and a nonlinear one has no coefficient for a column.
    const example = column && (names.includes(column) ? column : names.find((own) => own.endsWith(`:${column}`)));
    let hint = example ? `; that term's coefficients have names such as ${describe(example)}` : suggestion(name, names);
    if (/[<>]/.test(name) && !name.includes('(')) hint = '; only equations can be tested, not inequalities';
    return this.#fault(`the model has no coefficient ${describe(name)}${hint}`, { start, end: start + name.length });
  }
}
