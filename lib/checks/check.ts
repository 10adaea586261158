import { type EigenstatError, type ErrorCode, errorFrom } from '../errors.js';
import { describe, listChoices } from './describe.js';
import { nearest } from './nearest.js';

/** The most rows, and the most columns, that a matrix may have. Indices fit an Int32Array. */
export const MAX_SIZE = 2 ** 31 - 1;

/** Options as they arrive from JavaScript: the names are known, the values are not yet checked. */
export type Unchecked<Name extends string> = { readonly [Key in Name]?: unknown };

const NO_OPTIONS = Object.freeze({});

/** R's names for options, where ours differ too much for a spelling suggestion to find them. */
const FROM_R = new Map([
  ['sep', 'delimiter'],
  ['fileEncoding', 'encoding'],
  ['na.strings', 'missing'],
  ['na.action', 'missing'],
  ['maxit', 'maxIterations'],
  ['thresh', 'tol'],
  ['s', 'lambda'],
  ['newoffset', 'offset'],
  ['type.measure', 'measure'],
]);

/** Checks the arguments of one public function, and words its errors. */
export class Check {
  /**
   * @param name The function, as the user calls it.
   * @param subject Its main operand, which a kernel's message may name.
   */
  constructor(
    readonly name: string,
    readonly subject: string = 'a',
  ) {}

  error(code: ErrorCode, message: string): EigenstatError {
    return errorFrom(this.name, message, { code });
  }

  /** "expected `what` to be `wanted`; got `value`" */
  mismatch(code: ErrorCode, what: string, wanted: string, value: unknown): EigenstatError {
    return this.error(code, `expected ${what} to be ${wanted}; got ${describe(value)}`);
  }

  /** Refuses a name that is not in `known`. */
  options<Name extends string>(value: unknown, known: readonly Name[]): Unchecked<Name> {
    if (value === undefined) return NO_OPTIONS;
    if (Object.prototype.toString.call(value) !== '[object Object]')
      throw this.mismatch('ERR_TYPE', 'options', 'an object', value);
    for (const name of Object.keys(value as object)) {
      if (!known.includes(name as Name)) throw this.error('ERR_VALUE', this.#unknownOption(name, known));
    }
    return value as Unchecked<Name>;
  }

  #unknownOption(name: string, known: readonly string[]): string {
    const problem = `unknown option ${describe(name)}`;
    if (name === 'signal' || name === 'onProgress') return `${problem}; only the async form of a call takes it`;
    if (known.length === 0) return `${problem}; there are none`;
    const guess = known.find((option) => option === FROM_R.get(name)) ?? nearest(name, known);
    if (guess !== undefined) return `${problem}; did you mean '${guess}'?`;
    return `${problem}; expected ${listChoices(known.map(describe))}`;
  }

  choice<Choice extends string>(what: string, value: unknown, choices: readonly Choice[]): Choice | undefined {
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    throw this.mismatch(
      typeof value === 'string' ? 'ERR_VALUE' : 'ERR_TYPE',
      what,
      listChoices(choices.map(describe)),
      value,
    );
  }

  flag(what: string, value: unknown): boolean | undefined {
    if (value === undefined || typeof value === 'boolean') return value;
    throw this.mismatch('ERR_TYPE', what, 'true or false', value);
  }

  number(what: string, value: unknown): number {
    if (typeof value === 'number') return value;
    throw this.mismatch('ERR_TYPE', what, 'a number', value);
  }

  /** A relative tolerance. */
  tolerance(what: string, value: unknown): number | undefined {
    if (value === undefined) return undefined;
    const tolerance = this.number(what, value);
    if (tolerance >= 0 && tolerance < 1) return tolerance;
    throw this.mismatch('ERR_VALUE', what, 'at least 0 and below 1', value);
  }

  integer(what: string, value: unknown, least: number, most: number): number {
    const integer = this.number(what, value);
    if (Number.isInteger(integer) && integer >= least && integer <= most) return integer + 0;
    throw this.mismatch('ERR_VALUE', what, `an integer from ${least} to ${most}`, value);
  }

  /** A position among `count` things. */
  index(what: string, value: unknown, count: number): number {
    if (count === 0)
      throw this.error('ERR_VALUE', `expected ${what} to be in range, but the range is empty; got ${describe(value)}`);
    return this.integer(what, value, 0, count - 1);
  }

  /** A number of rows or columns. */
  size(what: string, value: unknown): number {
    if (this.number(what, value) > MAX_SIZE) throw this.mismatch('ERR_TOO_LARGE', what, `at most ${MAX_SIZE}`, value);
    return this.integer(what, value, 0, MAX_SIZE);
  }

  callback(what: string, value: unknown): void {
    if (typeof value !== 'function') throw this.mismatch('ERR_TYPE', what, 'a function', value);
  }
}
