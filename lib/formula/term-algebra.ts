import { MAX_EXPANSION_STEPS, MAX_TERMS } from './limits.js';
import type { FormulaText, Span } from './syntax/source.js';

/** The variables of an interaction, by their numbers, ascending. */
export type Term = readonly number[];

/** Distinct terms, in the order in which they first appeared. */
export type TermSet = Map<string, Term>;

/** What storing a term costs, beside its variables. */
const STEPS_PER_INSERT = 4;

function merged(a: Term, b: Term): Term {
  const term: number[] = [];
  let j = 0;
  for (const variable of a) {
    while (j < b.length && b[j] < variable) term.push(b[j++]);
    if (b[j] === variable) j++;
    term.push(variable);
  }
  while (j < b.length) term.push(b[j++]);
  return term;
}

/** The formula operators, as operations on sets of terms. Each may change and return its left operand. */
export class TermAlgebra {
  readonly #source: FormulaText;
  #steps = 0;
  /** The operator at work, which an error points at. */
  at: Span = { start: 0, end: 0 };

  constructor(source: FormulaText) {
    this.#source = source;
  }

  #tooLarge(problem: string): Error {
    return this.#source.fault(this.at, problem, 'ERR_TOO_LARGE');
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_EXPANSION_STEPS)
      throw this.#tooLarge(`expected terms that expand in at most ${MAX_EXPANSION_STEPS} steps`);
  }

  insert(terms: TermSet, term: Term): TermSet {
    this.#spend(STEPS_PER_INSERT + term.length);
    terms.set(term.join(), term);
    if (terms.size > MAX_TERMS) throw this.#tooLarge(`expected at most ${MAX_TERMS} terms`);
    return terms;
  }

  /** left + right */
  add(left: TermSet, right: TermSet): TermSet {
    for (const term of right.values()) this.insert(left, term);
    return left;
  }

  /** left - right */
  remove(left: TermSet, right: TermSet): TermSet {
    for (const key of right.keys()) left.delete(key);
    return left;
  }

  /** left:right */
  interact(left: TermSet, right: TermSet): TermSet {
    const terms: TermSet = new Map();
    for (const a of left.values()) for (const b of right.values()) this.insert(terms, merged(a, b));
    return terms;
  }

  /** left * right. As in R, 1 * a has no terms. */
  cross(left: TermSet, right: TermSet): TermSet {
    if (left.size === 0) return left;
    const products = this.interact(left, right);
    return this.add(this.add(left, right), products);
  }

  /** left %in% right */
  within(left: TermSet, right: TermSet): TermSet {
    const variables = new Set<number>();
    for (const term of right.values()) {
      this.#spend(term.length);
      for (const variable of term) variables.add(variable);
    }
    return this.interact(left, new Map([['', [...variables].sort((a, b) => a - b)]]));
  }

  /** left / right. As in R, 1 / a has no terms. */
  nest(left: TermSet, right: TermSet): TermSet {
    return left.size === 0 ? left : this.add(left, this.within(right, left));
  }

  /** base ^ exponent */
  power(base: TermSet, exponent: number): TermSet {
    let terms = base;
    // No product has more distinct factors than the base has terms.
    for (let done = 1; done < Math.min(exponent, base.size + 1); done++) terms = this.interact(base, terms);
    return terms;
  }

  /**
   * For each variable of each term, whether an earlier term spans the rest of that term. If so a factor needs only its
   * contrasts there, and otherwise a column for every level.
   */
  margins(terms: readonly Term[]): boolean[][] {
    const earlier = new Set<string>();
    const holders = new Map<number, Term[]>();
    const isSpanned = (rest: Term): boolean => {
      this.#spend(rest.length);
      if (rest.length === 0 || earlier.has(rest.join())) return true;
      const fewest = rest
        .map((variable) => holders.get(variable) ?? [])
        .reduce((a, b) => (b.length < a.length ? b : a));
      return fewest.some((term) => {
        this.#spend(term.length);
        return merged(term, rest).length === term.length;
      });
    };
    return terms.map((term) => {
      const margins = term.map((_, position) => isSpanned(term.toSpliced(position, 1)));
      earlier.add(term.join());
      for (const variable of term) {
        if (!holders.has(variable)) holders.set(variable, []);
        holders.get(variable)?.push(term);
      }
      return margins;
    });
  }
}
